"""What travels with a solver call: randomness, the deadline, progress and counters."""

import copy
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from annealab.errors import check_integer, check_number, check_positive
from annealab.jit import clock
from annealab.progress import Progress, silent
from annealab.samples import Samples
from annealab.threads import ShouldStop, available_threads, never

Table = list[dict[str, float]]

_SIZES = ("variables", "couplers", "qubits", "partition_cost")
_VALUES = ("raw_value", "raw_best_repaired", "start_value")
_BACKENDS = ("classical", "emulated", "hardware")


@dataclass
class _Run:
    """The part of a context that all calls of one run share."""

    deadline: float
    stopped_by: str | None = None


class Context:
    """One solver call's view of the run. A solver takes all its randomness from `rng`.

    Attributes:
        target: A value of the problem at hand that is good enough to stop at, or None.
        threads: How many threads the call may use.
        progress: `with context.progress(description, total) as advance` reports on long work.
        backend: `classical`, until a solver sets it to `emulated` or `hardware`.
    """

    def __init__(
        self,
        seed: int | None = None,
        *,
        time_limit: float | None = None,
        target: float | None = None,
        threads: int | None = None,
        progress: Progress = silent,
    ) -> None:
        if seed is not None:
            check_integer("seed", seed)
        if time_limit is not None:
            check_positive("time_limit", time_limit)
        if target is not None:
            check_number("target", target)
        if threads is not None:
            check_integer("threads", threads, 1)
        self.rng = np.random.default_rng(seed)
        self.target = target
        self.threads = threads or available_threads()
        self.progress = progress
        self._run = _Run(clock() + (time_limit or math.inf))
        self._stop_when: ShouldStop = never
        self._whole = True
        self._clear()

    def _clear(self) -> None:
        self.backend = "classical"
        self.metrics: dict[str, float] = {}
        self.tables: dict[str, Table] = {}
        self.samples: Samples | None = None
        self._times_recorded: Counter[str] = Counter()
        self._in_stages = 0.0

    def draw_seed(self) -> int:
        """A seed for a library that has its own generator."""
        return int(self.rng.integers(2**31 - 1))

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._run.deadline - clock())

    @property
    def stopped_by(self) -> str | None:
        """Why the run was cut short, if it was."""
        return self._run.stopped_by

    def should_stop(self) -> bool:
        """Whether to return the best answer so far, now. Long work asks many times a second."""
        if clock() >= self._run.deadline:
            self.stop("time_limit")
        return self._run.stopped_by is not None or self._stop_when()

    @property
    def is_whole_run(self) -> bool:
        """False for a subproblem, which must leave time for the others."""
        return self._whole

    def stop(self, reason: str) -> None:
        """End the whole run early. The first reason given becomes its status."""
        self._run.stopped_by = self._run.stopped_by or reason

    def record(self, **metrics: float) -> None:
        """Note metrics. When a name recurs, sizes keep the maximum, fractions the mean, and all
        else adds up."""
        for name, value in metrics.items():
            value = value.item() if isinstance(value, np.generic) else value
            self._times_recorded[name] += 1
            old = self.metrics.get(name)
            if old is None:
                self.metrics[name] = value
            elif name in _SIZES or name.startswith(("largest_", "longest_")):
                self.metrics[name] = max(old, value)
            elif name.endswith("_fraction"):
                self.metrics[name] = old + (value - old) / self._times_recorded[name]
            else:
                self.metrics[name] = old + value

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Add the time spent inside to the metric `seconds_<name>`, less that of inner stages."""
        start, before = clock(), self._in_stages
        try:
            yield
        finally:
            spent, inner = clock() - start, self._in_stages - before
            self.record(**{f"seconds_{name}": spent - inner})
            self._in_stages = before + spent

    def spawn(
        self,
        *,
        target: float | None = None,
        threads: int | None = None,
        stop_when: ShouldStop | None = None,
    ) -> "Context":
        """A context for a subproblem: the same deadline, but its own randomness and metrics.

        `stop_when` can end the subproblem early, without ending the run.
        """
        child = copy.copy(self)
        child._whole = False
        if stop_when:
            child._stop_when = lambda: stop_when() or self._stop_when()
        child._clear()
        child.rng = self.rng.spawn(1)[0]
        child.target, child.threads, child.progress = target, threads or self.threads, silent
        return child

    def shift_values(self, offset: float) -> None:
        """Move what was noted about a reduced problem onto the scale of the original."""
        for name in self.metrics.keys() & _VALUES:
            self.metrics[name] += offset
        for row in self.tables.get("improvements", []):
            row["value"] += offset

    def absorb(self, child: "Context") -> None:
        """Take over a subproblem's back end, and those metrics that still mean something here."""
        self.note_backend(child)
        own = {name for name in child.metrics if name.startswith("raw_") or name in _VALUES}
        self.record(**{name: value for name, value in child.metrics.items() if name not in own})

    def note_backend(self, child: "Context") -> None:
        self.backend = max(self.backend, child.backend, key=_BACKENDS.index)
