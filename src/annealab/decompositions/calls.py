"""The one way in which a decomposition calls its solver: checked, counted and tabled."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from annealab.context import Context
from annealab.jit import Ints, clock
from annealab.problems.stable_set import Packing
from annealab.progress import Advance
from annealab.protocol import Solver, checked_answer
from annealab.threads import run_together


class Solved(NamedTuple):
    """A stable set of a piece's conflicts, its weight, and a bound on that weight."""

    stable: Ints
    weight: float
    bound: float


UNSOLVED = Solved(np.empty(0, np.int64), 0, math.inf)


class Calls:
    """Where decompositions nest, the counts are those of the innermost solver."""

    def __init__(self, solver: Solver, context: Context) -> None:
        self._solver, self._context = solver, context
        self._table = context.tables.setdefault("calls", [])
        context.record(solver_calls=0, largest_subproblem=0)

    def solve(self, piece: Packing, goal: float = math.inf) -> Solved:
        """`goal` is a weight that is enough."""
        child = self._context.spawn(target=piece.from_weight(goal) if goal < math.inf else None)
        solved = self._call(piece, child)
        self._note(child)
        return solved

    def solve_together(self, pieces: Sequence[Packing], advance: Advance) -> list[Solved]:
        """Solve independent pieces on all threads. Each has its own seed, so no order matters."""
        workers = max(1, min(self._context.threads, len(pieces)))
        children = [self._context.spawn(threads=self._context.threads // workers) for _ in pieces]
        solved, waiting = [UNSOLVED] * len(pieces), list(range(len(pieces)))[::-1]

        def work(_: int) -> None:
            while not self._context.should_stop():
                try:
                    i = waiting.pop()
                except IndexError:
                    return
                solved[i] = self._call(pieces[i], children[i])
                advance(pieces[i].graph.n)

        run_together(work, range(workers), waiting.clear)
        for child, outcome in zip(children, solved, strict=True):
            if outcome is not UNSOLVED:
                self._note(child)
        return solved

    def _call(self, piece: Packing, child: Context) -> Solved:
        start = clock()
        answer, value = checked_answer(self._solver, piece, child)
        child.samples = None
        if "solver_calls" not in child.metrics:
            graph, seconds = piece.graph, clock() - start
            row = {"vertices": graph.n, "edges": graph.m, "value": value, "seconds": seconds}
            child.tables["calls"] = [row | child.metrics]
            child.record(solver_calls=1, largest_subproblem=graph.n)
        bound = math.inf if answer.bound is None else piece.to_weight(answer.bound)
        return Solved(piece.to_stable_set(answer.solution), piece.to_weight(value), bound)

    def _note(self, child: Context) -> None:
        self._context.absorb(child)
        self._table += child.tables.get("calls", [])
