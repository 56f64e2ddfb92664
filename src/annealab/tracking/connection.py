"""Opens an MLflow store, which parallel jobs may all be about to create."""

import os
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock

if TYPE_CHECKING:
    from mlflow import MlflowClient

SETTINGS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",
    "MLFLOW_LOGGING_LEVEL": "ERROR",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    # By default a dead server is retried for minutes.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "2",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "30",
}


@cache
def connect(uri: str | None, root: Path, name: str) -> tuple["MlflowClient", str]:
    """A client, and the id of the experiment `name`. Without a `uri` the store lies in `root`."""
    for key, value in SETTINGS.items():
        os.environ.setdefault(key, value)
    if uri and not uri.startswith("sqlite:///"):
        return _open(uri, name, None)
    database = Path(uri.removeprefix("sqlite:///")).absolute() if uri else root / "mlflow.db"
    database.parent.mkdir(parents=True, exist_ok=True)
    artifacts = (database.parent / "mlartifacts").as_uri()
    with FileLock(f"{database}.lock"):
        return _open(uri or f"sqlite:///{database}", name, artifacts)


def _open(uri: str, name: str, artifacts: str | None) -> tuple["MlflowClient", str]:
    from mlflow import MlflowClient
    from mlflow.exceptions import MlflowException

    client = MlflowClient(uri)
    if client.get_experiment_by_name(name) is None:
        try:
            return client, client.create_experiment(name, artifacts)
        except MlflowException:
            if client.get_experiment_by_name(name) is None:  # Else another job was quicker.
                raise
    experiment: Any = client.get_experiment_by_name(name)
    return client, experiment.experiment_id
