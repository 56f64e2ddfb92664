"""Wins back what separators lose: solve a window again, with the solution outside it fixed."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from annealab.context import Context
from annealab.decompositions.dissection import Dissection
from annealab.decompositions.separator import SOLVED_EXACTLY, separate
from annealab.errors import check_integer
from annealab.jit import Array, Ints, Mask, kernel
from annealab.problems.problem import Problem
from annealab.problems.stable_set import Packing, as_packing
from annealab.protocol import Solver, check_solver
from annealab.result import Answer
from annealab.structure.branch import improve_components
from annealab.structure.components import connected_components
from annealab.structure.greedy import extend
from annealab.structure.twins import twin_leaders

_BATCH = 8  # Centres tried for one batch. It must not follow the threads, or the answer would.


@dataclass(frozen=True)
class Windows:
    """Merge twins, start from `Separator`, and then solve breadth-first balls again.

    Attributes:
        limit: The most vertices that the solver gets.
        patience: End once every vertex has been in this many windows since the last gain near it.
        calls: The most windows to solve, after the start.
    """

    solver: Solver
    limit: int = 200
    patience: int = 4
    calls: int | None = None

    def __post_init__(self) -> None:
        check_solver(self.solver)
        check_integer("decomposition.limit", self.limit, 1)
        check_integer("decomposition.patience", self.patience, 1)
        if self.calls is not None:
            check_integer("decomposition.calls", self.calls)

    def solve(self, problem: Problem, context: Context) -> Answer:
        problem = as_packing(problem, "decomposition=windows")
        graph = problem.affordable_conflicts()
        # Of adjacent twins only the heaviest matters.
        leading = twin_leaders(graph, adjacent=True) == np.arange(graph.n)
        vertices = np.flatnonzero(leading & (graph.weights > 0))
        dissection = Dissection(problem, graph.subgraph(vertices), self.solver, context)
        dissection.run(partial(separate, self.limit, context))
        if not context.should_stop():
            with context.progress("Solving windows", None):
                _Improvement(self, problem, dissection, context).run()
        return dissection.answer(vertices)


class _Improvement:
    def __init__(
        self, settings: Windows, problem: Packing, start: Dissection, context: Context
    ) -> None:
        self._settings, self._problem = settings, problem
        self._start, self._context = start, context
        self._graph = graph = start.graph
        self._state = start.state
        self._tries = np.zeros(graph.n, np.int64)
        components = connected_components(graph)
        small = components.where(components.sizes <= min(SOLVED_EXACTLY, settings.limit))
        improve_components(graph, small, self._state, context.should_stop)
        self._tries[small.members] = settings.patience
        # How many neighbours each vertex has in the solution.
        chosen = np.repeat(self._state > 0, graph.degrees)
        self._tightness = np.bincount(graph.indices[chosen], minlength=graph.n)
        self._marks = np.zeros(graph.n, np.int8)

    def run(self) -> None:
        graph, state, context = self._graph, self._state, self._context
        weight, budget = float(graph.weights @ state), self._settings.calls
        goal = min(self._problem.goal(context.target), self._start.bound - self._problem.tolerance)
        context.record(start_value=self._problem.from_weight(weight), windows=0)
        for batch in self._batches():
            if weight >= goal or budget == 0 or context.should_stop():
                break
            batch = batch[:budget]
            budget = None if budget is None else budget - len(batch)
            context.record(windows=len(batch))
            pieces = [self._problem.on_conflicts(graph.subgraph(window)) for window in batch]
            outcomes = self._start.calls.solve_together(pieces, lambda _: None)
            for window, solved in zip(batch, outcomes, strict=True):
                gain = solved.weight - float(graph.weights[window] @ state[window])
                self._tries[window] += 1
                if gain > self._problem.tolerance:
                    self._tries[window] = 0
                if gain >= 0:  # An equal solution is taken too: it lets the next window gain.
                    arrays = graph.indptr, graph.indices, state, self._tightness
                    _replace(*arrays, window, window[solved.stable])
                    weight += gain
        extend(graph, state[None])

    def _batches(self) -> Iterator[list[Ints]]:
        """Windows that share no edge, around the vertices that have been tried least."""
        graph, tries = self._graph, self._tries
        arrays = graph.indptr, graph.indices, self._state, self._tightness, self._marks
        while (least := tries.min(initial=self._settings.patience)) < self._settings.patience:
            due = self._context.rng.permutation(np.flatnonzero(tries == least))
            centres = (centre for centre in due if tries[centre] <= least)
            for first in centres:
                batch, blocked = [], np.zeros(graph.n, bool)
                for centre in [first, *islice(centres, _BATCH - 1)]:
                    window = np.sort(_window(*arrays, centre, self._settings.limit))
                    if _claim(graph.indptr, graph.indices, window, blocked):
                        batch.append(window)
                        tries[centre] += centre not in window
                yield batch


_QUEUED, _FREED = 1, 2


@kernel
def _window(
    indptr: Ints,
    indices: Ints,
    state: Array,
    tightness: Ints,
    marks: Array,
    centre: int,
    limit: int,
) -> Ints:
    """Release the solution's vertices in breadth-first order, and list those that this frees."""
    queue, freed, head = [np.int32(centre)], [np.int32(0)][:0], 0
    marks[centre] = _QUEUED
    while head < len(queue) and len(freed) < limit:
        v = queue[head]
        head += 1
        if tightness[v] == 0 and not marks[v] & _FREED:
            marks[v] |= _FREED
            freed.append(v)
        # Each centre begins elsewhere in a row, or all windows at a hub would be the same.
        row = indices[indptr[v] : indptr[v + 1]]
        turn = np.searchsorted(row, centre)
        for k in range(len(row) if state[v] else min(len(row), 4 * limit)):
            u = row[(turn + k) % len(row)]
            if not marks[u]:
                marks[u] = _QUEUED
                queue.append(u)
            tightness[u] -= state[v]
            if state[v] and tightness[u] == 0 and len(freed) < limit:
                marks[u] |= _FREED
                freed.append(u)
    for at, v in enumerate(queue):
        marks[v] = 0
        if at < head and state[v]:
            for u in indices[indptr[v] : indptr[v + 1]]:
                tightness[u] += 1
    return np.array(freed)


@kernel
def _claim(indptr: Ints, indices: Ints, window: Ints, blocked: Mask) -> bool:
    if blocked[window].any():
        return False
    for v in window:
        blocked[v] = True
        for u in indices[indptr[v] : indptr[v + 1]]:
            blocked[u] = True
    return True


@kernel
def _replace(
    indptr: Ints, indices: Ints, state: Array, tightness: Ints, window: Ints, chosen: Ints
) -> None:
    for vertices, value in ((window, 0), (chosen, 1)):
        for v in vertices:
            for u in indices[indptr[v] : indptr[v + 1]]:
                tightness[u] += value - state[v]
            state[v] = value
