"""Divide and conquer for stable set, whatever finds the separators (Xu and Pothen).

Solve both sides, then what is still free of the separator. Pieces at the same depth share no edge,
so each depth is solved at once.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from annealab.context import Context
from annealab.decompositions.calls import UNSOLVED, Calls
from annealab.graph import Graph
from annealab.jit import Array, Ints
from annealab.problems.stable_set import Packing
from annealab.progress import Advance
from annealab.protocol import Solver
from annealab.result import Answer
from annealab.structure.branch import improve_components
from annealab.structure.components import connected_components
from annealab.structure.greedy import extend
from annealab.structure.partition import halo


class Cut(NamedTuple):
    """No edge joins two `sides`, or one of them to `small`, whose components are solved exactly."""

    sides: Sequence[Ints] = ()
    separator: Ints = UNSOLVED.stable
    small: Ints = UNSOLVED.stable


# Returns None for a piece that goes to the solver.
Cutter = Callable[[Graph], Cut | None]


class Dissection:
    """Builds a stable set of `graph`, which is all or part of the problem's conflicts."""

    def __init__(self, problem: Packing, graph: Graph, solver: Solver, context: Context) -> None:
        self.graph, self.calls = graph, Calls(solver, context)
        self.state: Array = np.zeros(graph.n, np.int8)
        self.bound = 0.0  # It stays finite if no separator was needed, and each piece has one.
        self._problem, self._context = problem, context
        context.record(seconds_separators=0, separator_vertices=0)

    def run(self, cutter: Cutter) -> None:
        with self._context.progress("Solving pieces", self.graph.n) as advance:
            self._solve([np.flatnonzero(self.graph.weights > 0)], cutter, advance)
        if self._context.should_stop():
            self.bound = math.inf
            extend(self.graph, self.state[None])

    def answer(self, vertices: Ints) -> Answer:
        """`vertices` are those of `graph` among the problem's conflicts."""
        solution = self._problem.from_stable_set(vertices[self.state > 0])
        return Answer(solution, self._problem.from_weight(self.bound))

    def _solve(self, regions: list[Ints], cutter: Cutter, advance: Advance) -> None:
        leaves, separators = self._divide(regions, cutter)
        pieces = [self._problem.on_conflicts(graph) for _, graph in leaves]
        outcomes = self.calls.solve_together(pieces, advance)
        for (region, graph), solved in zip(leaves, outcomes, strict=True):
            state = np.zeros((1, graph.n), np.int8)
            state[0, solved.stable] = 1
            extend(graph, state)
            self.state[region], self.bound = state[0], self.bound + solved.bound
        for depth in reversed(separators):
            if depth and not self._context.should_stop():
                self.bound, free = math.inf, ~halo(self.graph, self.state > 0)
                self._solve([separator[free[separator]] for separator in depth], cutter, advance)

    def _divide(
        self, regions: list[Ints], cutter: Cutter
    ) -> tuple[list[tuple[Ints, Graph]], list[list[Ints]]]:
        """The pieces for the solver, and the separators by depth."""
        leaves, separators, small = [], [], [UNSOLVED.stable]
        with self._context.stage("separators"):
            while regions:
                sides, depth = [], []
                for region in regions:
                    if len(region) == 0 or self._context.should_stop():
                        continue
                    if (cut := cutter(graph := self.graph.subgraph(region))) is None:
                        leaves.append((region, graph))
                        continue
                    sides += [region[side] for side in cut.sides]
                    if len(cut.separator):
                        depth.append(region[cut.separator])
                    small.append(region[cut.small])
                self._context.record(separator_vertices=sum(map(len, depth)))
                separators.append(depth)
                regions = sides
        self._solve_exactly(np.sort(np.concatenate(small)))
        return leaves, separators

    def _solve_exactly(self, vertices: Ints) -> None:
        graph, state = self.graph.subgraph(vertices), np.zeros(len(vertices), np.int8)
        improve_components(graph, connected_components(graph), state, self._context.should_stop)
        self.state[vertices] = state
        self.bound += float(graph.weights @ state)
