"""Writes a run's output folder: `result.json`, the samples and the tables."""

import csv
import io
import json
import math
from pathlib import Path
from typing import Any

from annealab.context import Table
from annealab.errors import AnnealabError
from annealab.files import atomic_write, read_versioned
from annealab.samples import save_samples
from annealab.tracking.environment import environment
from annealab.tracking.run import Run

_FORMAT = 1
_INCOMPLETE = ".incomplete"
_TABLES = "calls", "chains", "component_sizes", "improvements", "levels", "tries"
_FIGURES = "component_sizes", "embedding", "energies", "improvements", "levels", "solution"
_OUTPUTS = "samples.npz", *(f"{t}.csv" for t in _TABLES), *(f"{f}.png" for f in _FIGURES)


def store(run: Run) -> None:
    """The result goes first, so that a full disk takes the samples and not the answer."""
    (run.folder / _INCOMPLETE).touch()
    for name in _OUTPUTS:  # An earlier run in this folder must not lend this one its files.
        (run.folder / name).unlink(missing_ok=True)
    with atomic_write(run.folder / "result.json") as file:
        file.write(json.dumps(_strict(_document(run)), indent=1, allow_nan=False).encode() + b"\n")
    if run.result.samples is not None:
        save_samples(run.result.samples, run.folder / "samples.npz")
    for name, rows in run.result.tables.items():
        if rows:
            _write_table(run.folder / f"{name}.csv", rows)
    (run.folder / _INCOMPLETE).unlink()


def load_result(folder: Path) -> dict[str, Any]:
    return read_versioned(folder / "result.json", _FORMAT, "run its job again")


def is_finished(folder: Path, config: dict[str, Any], fingerprint: str) -> bool:
    """Whether the folder holds the whole run of this config, on this graph, by this code."""
    try:
        stored = load_result(folder)
    except AnnealabError:
        return False
    return (
        stored["status"] not in ("interrupted", "call_limit")
        and not (folder / _INCOMPLETE).exists()
        and stored["config"] | {"job": None} == _strict(config) | {"job": None}
        and stored["instance"]["fingerprint"] == fingerprint
        and stored["environment"].get("source") == environment()["source"]
    )


def _write_table(path: Path, rows: Table) -> None:
    text, columns = io.StringIO(), {column: None for row in rows for column in row}
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    with atomic_write(path) as file:
        file.write(text.getvalue().encode())


def _document(run: Run) -> dict[str, Any]:
    graph, result, solved = run.problem.graph, run.result, run.solved
    return {
        "format": _FORMAT,
        "task": run.task,
        "status": result.status,
        "problem": run.problem.name,
        "instance": {
            "name": run.instance,
            "n": graph.n,
            "m": graph.m,
            "fingerprint": graph.fingerprint,
        },
        "value": solved and solved.value,
        "bound": solved and solved.bound,
        "optimal": bool(solved and solved.optimal),
        "best_known": run.best_known,
        "backend": result.backend,
        "metrics": result.metrics,
        "config": run.config,
        "environment": environment(),
        "solution": solved and solved.solution,
    }


def _strict(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _strict(value) for key, value in node.items()}
    if isinstance(node, list):
        return [_strict(value) for value in node]
    return None if isinstance(node, float) and not math.isfinite(node) else node
