"""The commands beside the runs: `annealab ui` and `annealab send`."""

import argparse
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from annealab.errors import first_line
from annealab.files import project_root
from annealab.tracking.connection import SETTINGS, connect
from annealab.tracking.tracker import UNSENT, send


def run_tool(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="annealab")
    commands = parser.add_subparsers(dest="command")
    ui = commands.add_parser("ui", description="Serve the MLflow UI on loopback, until Ctrl-C.")
    ui.add_argument("--port", type=int, default=5000)
    late = commands.add_parser("send", description="Log the runs that missed the tracker.")
    late.add_argument("folders", nargs="*", type=Path, help="by default, outputs and multirun")
    given = parser.parse_args(arguments)
    if given.command == "ui":
        _serve(given.port)
    else:
        _send(given.folders)


def _serve(port: int) -> None:
    root = project_root()
    connect(None, root, "annealab")
    command = [sys.executable, "-m", "mlflow", "server", "--host", "127.0.0.1", "--port", str(port)]
    command += ["--backend-store-uri", f"sqlite:///{root / 'mlflow.db'}", "--workers", "1"]
    command += ["--artifacts-destination", str(root / "mlartifacts")]
    print(
        f"Starting at http://127.0.0.1:{port}, which takes some seconds. Ctrl-C ends it.",
        flush=True,
    )
    environment = SETTINGS | {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"} | dict(os.environ)
    with suppress(KeyboardInterrupt):
        sys.exit(subprocess.call(command, env=environment, cwd=root))


def _send(folders: list[Path]) -> None:
    for folder in folders:
        if not folder.is_dir():
            sys.exit(f"error: {folder} is no folder.")
    tops = folders or [Path("outputs"), Path("multirun")]
    notes = (note for top in tops for note in top.rglob(UNSENT))
    waiting = sorted({note.parent for note in notes if note.with_name("result.json").exists()})
    for done, folder in enumerate(waiting):
        try:
            send(folder)
        except Exception as error:  # Whatever it is, the run stays on disk for the next try.
            cause = first_line(error)
            sys.exit(
                f"error: Sent {done} of {len(waiting)} runs, and failed at {folder} ({cause})."
            )
    print(f"Runs sent: {len(waiting)}")
