"""The one path to MLflow. It is imported only when a run is logged, since that takes seconds."""

import json
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from filelock import FileLock

from annealab.errors import AnnealabError, check_flag
from annealab.files import project_root, read_versioned, write_json
from annealab.tracking.connection import connect
from annealab.tracking.run import Run, Sweep
from annealab.tracking.store import load_result

if TYPE_CHECKING:
    from mlflow import MlflowClient

_FORMAT = 1
UNSENT = ".unsent.json"


@dataclass(frozen=True)
class Mlflow:
    """Logs runs to `mlflow.db` in the project's root, or to `MLFLOW_TRACKING_URI` if it is set."""

    experiment: str = "annealab"
    figures: bool = True

    def __post_init__(self) -> None:
        if not isinstance(self.experiment, str) or not self.experiment:
            raise AnnealabError(f"tracking.experiment must be a name, not {self.experiment!r}.")
        check_flag("tracking.figures", self.figures)

    def announce(self, folder: Path, sweep: Sweep | None) -> None:
        place = sweep and [os.path.relpath(sweep.folder, folder), sweep.name, sweep.job]
        note = {"format": _FORMAT, "experiment": self.experiment, "sweep": place}
        write_json(folder / UNSENT, note)

    def log(self, run: Run) -> None:
        try:
            if self.figures:
                from annealab.tracking.figures import draw_figures

                draw_figures(run)
        finally:
            send(run.folder)

    def catch_up(self, folder: Path) -> None:
        if (folder / UNSENT).exists():
            send(folder)

    def log_failure(self, config: dict[str, Any], sweep: Sweep, error: str) -> None:
        entry = _Entry(self.experiment, sweep, "failed", {"error": error}, time.time())
        with entry.opened() as (client, run):
            client.log_batch(run, params=_parameters(config))
            client.set_terminated(run, "FAILED")


def send(folder: Path) -> None:
    """Log the stored run that a folder has announced. Everything comes from its files."""
    note, stored = read_versioned(folder / UNSENT, _FORMAT, "delete it"), load_result(folder)
    sweep = note["sweep"] and Sweep((folder / note["sweep"][0]).resolve(), *note["sweep"][1:])
    title = f"{stored['problem']} on {stored['instance']['name']}"
    ended = (folder / "result.json").stat().st_mtime
    started = ended - stored["metrics"]["seconds"]
    with _Entry(note["experiment"], sweep, title, _tags(stored), started).opened() as (client, run):
        from mlflow.exceptions import MlflowException

        if "attempt" in note:  # It broke off halfway.
            with suppress(MlflowException):
                client.delete_run(note["attempt"])
        write_json(folder / UNSENT, note | {"attempt": run})
        client.log_batch(run, _metrics(stored, ended), _parameters(stored["config"]))
        for file in sorted(folder.iterdir()):
            if file.is_file() and not file.name.startswith("."):
                client.log_artifact(run, str(file))
        status = "KILLED" if stored["status"] == "interrupted" else "FINISHED"
        client.set_terminated(run, status, int(1000 * ended))
    (folder / UNSENT).unlink()


class _Entry(NamedTuple):
    """A run that is about to be created. `started` is in seconds since the epoch."""

    experiment: str
    sweep: Sweep | None
    title: str
    tags: dict[str, Any]
    started: float

    @contextmanager
    def opened(self) -> Iterator[tuple["MlflowClient", str]]:
        """The run is marked as failed unless the caller ends it. A sweep fails with any job."""
        uri, started = os.environ.get("MLFLOW_TRACKING_URI"), int(1000 * self.started)
        client, experiment = connect(uri, project_root(), self.experiment)
        title, tags = self.title, {key: _text(value) for key, value in self.tags.items()}
        if self.sweep:
            tags["mlflow.parentRunId"] = parent = _parent(client, experiment, self.sweep, started)
            title = self.sweep.job or title
        run = client.create_run(experiment, started, tags, title[:250]).info.run_id
        try:
            yield client, run
        except BaseException:
            client.set_terminated(run, "FAILED")
            raise
        if self.sweep:
            with FileLock(self.sweep.folder / ".mlflow.lock"):
                failed = "error" in tags or client.get_run(parent).info.status == "FAILED"
                client.set_terminated(parent, "FAILED" if failed else "FINISHED")


def _parent(client: "MlflowClient", experiment: str, sweep: Sweep, started: int) -> str:
    """The sweep's run. The first job to finish creates it, so no process must outlive the jobs.

    A sweep that resumes in the same folder finds it again.
    """
    from mlflow.exceptions import MlflowException

    note, key = sweep.folder / "mlflow_parents.json", f"{experiment} {sweep.name}"
    with FileLock(sweep.folder / ".mlflow.lock"):
        parents: dict[str, str] = json.loads(note.read_text()) if note.exists() else {}
        try:
            if key in parents and client.get_run(parents[key]).info.lifecycle_stage == "active":
                return parents[key]
        except MlflowException as error:
            if error.error_code != "RESOURCE_DOES_NOT_EXIST":  # As it would not in another store.
                raise
        parents[key] = client.create_run(experiment, started, {}, sweep.name[:250]).info.run_id
        write_json(note, parents)
    return parents[key]


def _tags(stored: dict[str, Any]) -> dict[str, Any]:
    instance, environment = stored["instance"], stored["environment"]
    tags = {key: stored[key] for key in ("task", "problem", "status", "backend", "optimal")}
    tags |= {"instance": instance["name"], "fingerprint": instance["fingerprint"]}
    if environment["commit"]:
        tags["mlflow.source.git.commit"] = environment["commit"]
    return tags | dict(_flatten(environment, "environment."))


def _metrics(stored: dict[str, Any], ended: float) -> list[Any]:
    from mlflow.entities import Metric

    metrics = stored["metrics"] | {key: stored[key] for key in ("value", "bound", "best_known")}
    return [Metric(_key(k), v, int(1000 * ended), 0) for k, v in metrics.items() if v is not None]


def _parameters(config: dict[str, Any]) -> list[Any]:
    from mlflow.entities import Param

    return [Param(key, _text(value)) for key, value in _flatten(config)]


def _flatten(node: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in node.items():
        if isinstance(value, dict) and value:
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield _key(f"{prefix}{key}"), "none" if value == {} else value


def _key(text: str) -> str:
    return re.sub(r"[^\w.\- ]", "_", text)[:250]


def _text(value: Any) -> str:
    return (value if isinstance(value, str) else json.dumps(value))[:5000]
