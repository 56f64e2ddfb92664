"""Where annealab keeps its files, and how it writes and reads one."""

import json
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from annealab.errors import AnnealabError

_PACKAGE = Path(__file__).resolve().parent


def checkout() -> Path | None:
    """The source tree that the package runs from, or None if it was installed from a wheel."""
    return None if (_PACKAGE / "conf").is_dir() else _PACKAGE.parents[1]


def config_folder() -> Path:
    return (checkout() or _PACKAGE) / "conf"


def project_root() -> Path:
    """The folder that holds `data/` and the MLflow store."""
    return Path(os.environ.get("ANNEALAB_ROOT") or checkout() or Path.cwd()).expanduser().absolute()


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A file that appears under its name only once it is whole."""
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_json(path: Path, content: object) -> None:
    with atomic_write(path) as file:
        file.write(json.dumps(content).encode())


def read_versioned(path: Path, latest: int, remedy: str) -> dict[str, Any]:
    """A JSON object with a `format`. `remedy` says what to do about a damaged one."""
    try:
        content = dict(json.loads(path.read_bytes()))
        if content["format"] <= latest:
            return content
    except OSError as error:
        raise AnnealabError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise AnnealabError(f"{path} is damaged; {remedy}.") from None
    raise AnnealabError(f"{path} has format {content['format']}; upgrade annealab to read it.")
