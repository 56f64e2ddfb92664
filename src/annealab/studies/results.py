"""A study's results as one file with a line of JSON per job, which is all that a report reads."""

import csv
import json
from pathlib import Path
from typing import Any

from annealab.errors import AnnealabError
from annealab.files import atomic_write, project_root
from annealab.studies.plan import Job, Scale
from annealab.tracking.store import load_result

_FORMAT = 1
_HARMLESS = ("experiment=", "profile=", "hardware=", "tracking")


def collect(study: str, folder: Path, jobs: list[Job], scale: Scale, arguments: list[str]) -> str:
    """A sweep that was changed on the command line keeps its table apart from the reports'."""
    changed = not all(argument.startswith(_HARMLESS) for argument in arguments)
    path = folder / "results.jsonl" if changed else _path(study)
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(path) as file:
        for job in jobs:
            result = load_result(folder / job.folder)
            if result["status"] == "call_limit":
                raise AnnealabError(f"{job.folder} ended at max_calls; run the study again.")
            del result["solution"]
            if (table := folder / job.folder / "improvements.csv").is_file():
                rows = csv.DictReader(table.read_text().splitlines())
                result["improvements"] = [[float(r["seconds"]), float(r["value"])] for r in rows]
            row = {"table_format": _FORMAT, "arm": job.arm, "profile": scale.profile, **result}
            file.write(json.dumps(row).encode() + b"\n")
    return f"{study}: {len(jobs):,} jobs, tabled in {path}"


def load(study: str) -> Any:
    """A data frame. Config keys and metrics have their own names, such as `formulation.beta`."""
    import pandas as pd

    try:
        rows = [json.loads(line) for line in _path(study).read_bytes().splitlines()]
    except FileNotFoundError:
        raise AnnealabError(f"There are no results yet; run `dvc repro study@{study}`.") from None
    if any(row["table_format"] > _FORMAT for row in rows):
        raise AnnealabError(f"{_path(study)} has a later format; upgrade annealab to read it.")
    for row in rows:
        graph, config, metrics = row.pop("instance"), row.pop("config"), row.pop("metrics")
        config.pop("profile", None)
        row |= config | metrics | {"graph": graph["name"], "n": graph["n"], "m": graph["m"]}
    frame = pd.json_normalize(rows)
    for column in ("value", "best_known", "tts", "tts_low", "tts_high"):
        frame[column] = frame.get(column, pd.Series(dtype=float)).astype(float)
    return frame.copy()


def _path(study: str) -> Path:
    return project_root() / "results" / f"{study}.jsonl"
