"""The entry point: hands the arguments to Hydra, and turns mistakes into one sentence."""

import gc
import os
import sys
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any, TextIO, cast

import hydra
from hydra.core.override_parser.types import Quote, QuotedString

from annealab.cli.job import ReportedError, run_job
from annealab.cli.mistakes import explain
from annealab.cli.terminal import printable
from annealab.cli.tools import run_tool
from annealab.files import config_folder


def main() -> None:
    if sys.argv[1:2] in (["ui"], ["send"]):
        return run_tool(sys.argv[1:])
    gc.freeze()  # Or every collection, and the exit, would go through all that was imported.
    sys.argv[1:] = map(_quote_path, sys.argv[1:])
    # A user's own solver may lie in the current folder, as with `python run.py`.
    sys.path.append(str(Path.cwd()))
    os.environ["HYDRA_FULL_ERROR"] = "1"  # Otherwise Hydra prints errors itself, and exits.
    try:
        with redirect_stderr(cast(TextIO, _WithoutEcho(sys.stderr))):
            hydra.main(str(config_folder()), "config", version_base="1.3")(run_job)()
    except ReportedError:
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        if (sentence := explain(error)) is None:
            raise
        sys.exit(f"error: {printable(sentence)}")


class _WithoutEcho:
    """A stream that drops the line in which Hydra repeats a failed job's arguments."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return 0 if text.startswith("Error executing job with") else self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _quote_path(argument: str) -> str:
    """Hydra's grammar trips over spaces, brackets, commas and accents in the name of a file."""
    key, _, value = argument.partition("=")
    if key in ("instance.path", "task.chip") and os.path.exists(os.path.expanduser(value)):  # noqa: PTH110, PTH111
        return f"{key}={QuotedString(value, Quote.single).with_quotes()}"
    return argument
