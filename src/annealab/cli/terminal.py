"""Everything that the command line prints: progress, warnings and results."""

import logging
import multiprocessing
import re
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

from numba.core import event

from annealab.progress import Advance

if TYPE_CHECKING:
    from rich.progress import TaskID

_BAR_AFTER = 0.7  # Seconds. Quick work shows nothing.
_LINE_EVERY = 10.0


def printable(text: str) -> str:
    """So that a name in a file cannot give the terminal commands."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


@dataclass(eq=False)
class _Work:
    description: str
    total: float | None
    done: float = 0.0
    started: float = field(default_factory=time.monotonic)

    def advance(self, amount: float) -> None:
        self.done += amount


class Terminal:
    """Shows long work as bars on a terminal, and as an occasional line in a log or a worker."""

    def __init__(self) -> None:
        self._work: list[_Work] = []
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._exits = ExitStack()
        interactive = sys.stderr.isatty() and multiprocessing.parent_process() is None
        self._bars = _Bars() if interactive else None
        self._last_line = time.monotonic()

    def __enter__(self) -> Self:
        logger, handler = logging.getLogger("annealab"), _Warnings(self)
        logger.addHandler(handler)
        self._exits.callback(setattr, logger, "propagate", logger.propagate)
        logger.propagate = False
        self._exits.callback(logger.removeHandler, handler)
        self._exits.enter_context(event.install_listener("numba:compile", _CompileNotice(self)))
        ticker = threading.Thread(target=self._tick, daemon=True)
        ticker.start()
        self._exits.callback(ticker.join)
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._exits.close()
        if self._bars:
            self._bars.show([])

    def print(self, text: str) -> None:
        self._write(text, sys.stdout)

    def tell(self, text: str) -> None:
        self._write(text, sys.stderr)

    @contextmanager
    def progress(self, description: str, total: float | None) -> Iterator[Advance]:
        self._work.append(work := _Work(description, total))
        try:
            yield work.advance
        finally:
            self._work.remove(work)

    def _write(self, text: str, stream: Any) -> None:
        with self._lock:
            if self._bars:
                self._bars.show([])
            encoding = stream.encoding or "utf-8"
            stream.write(f"{printable(text)}\n".encode(encoding, "replace").decode(encoding))
            stream.flush()

    def _tick(self) -> None:
        while not self._closed.wait(0.2):
            now = time.monotonic()
            slow = [work for work in list(self._work) if now - work.started > _BAR_AFTER]
            if self._bars:
                with self._lock:
                    self._bars.show(slow)
            elif slow and now - self._last_line > _LINE_EVERY:
                self._last_line, work = now, slow[-1]
                share = f": {work.done / work.total:.0%}" if work.total else ""
                self.tell(f"{work.description}{share} ({now - work.started:.0f} s)")


class _Bars:
    def __init__(self) -> None:
        from rich import console, progress

        self._display = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeRemainingColumn(),
            console=console.Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
        )
        self._tasks: dict[_Work, TaskID] = {}

    def show(self, current: list[_Work]) -> None:
        for work in set(self._tasks) - set(current):
            self._display.remove_task(self._tasks.pop(work))
        for work in current:
            if work not in self._tasks:
                self._tasks[work] = self._display.add_task(work.description, total=work.total)
            self._display.update(self._tasks[work], completed=work.done)
        if current:
            self._display.start()
            self._display.refresh()
        elif self._display.live.is_started:
            self._display.stop()


class _Warnings(logging.Handler):
    def __init__(self, terminal: Terminal) -> None:
        super().__init__(logging.WARNING)
        self._terminal = terminal
        self._told: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        # A decomposition's solver would give the same warning for every piece.
        if (message := record.getMessage()) not in self._told:
            self._told.add(message)
            self._terminal.tell(f"warning: {message}")


class _CompileNotice(event.Listener):  # type: ignore[misc]
    def __init__(self, terminal: Terminal) -> None:
        self._terminal: Terminal | None = terminal

    def on_start(self, _: object) -> None:
        if terminal := self._terminal:
            self._terminal = None
            terminal.tell(
                "note: Compiling. This happens once, and counts towards no time or limit."
            )

    def on_end(self, _: object) -> None:
        pass
