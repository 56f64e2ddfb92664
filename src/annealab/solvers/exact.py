"""Proves the optimum by branch and bound."""

# Compiled against simd.py ab6ba12bf114.

from dataclasses import dataclass
from functools import partial

import numpy as np

from annealab.context import Context
from annealab.errors import AnnealabError
from annealab.jit import Floats, Ints, kernel
from annealab.problems.max_cut import MaxCut
from annealab.problems.problem import Problem
from annealab.problems.stable_set import Clique, Packing, StableSet, as_packing
from annealab.reductions import Kernel, RoofDuality
from annealab.reductions.protocol import Reducing
from annealab.result import Answer
from annealab.simd import lowest_bit, peek
from annealab.structure.branch import heaviest_clique, improve_components
from annealab.structure.components import Groups, connected_components
from annealab.structure.greedy import greedy_cut, greedy_stable_set
from annealab.threads import watched

MAX_COMPONENT = 5000
MAX_CUT_COMPONENT = 32
_WORTH_A_KERNEL = 64  # Vertices.


@dataclass(frozen=True)
class Exact:
    """Bit-parallel branch and bound with a colouring bound, after the kernel where that can help.

    Max-cut is enumerated, which suits components of up to 32 vertices.
    """

    def solve(self, problem: Problem, context: Context) -> Answer:
        with context.progress("Branching", None):
            if isinstance(problem, MaxCut):
                inner = context.spawn(target=context.target)
                return Reducing(RoofDuality(), _EveryCut()).solve(problem, inner)
            problem = as_packing(problem, "solver=exact")
            n, m = problem.graph.n, problem.graph.m
            if isinstance(problem, Clique) and (n <= _WORTH_A_KERNEL or m < n * (n - 11) / 2):
                return search_clique(problem, np.empty(0, np.int32), context)
            return _stable_set(problem, context)


def search_clique(problem: Clique, start: Ints, context: Context) -> Answer:
    goal = problem.goal(context.target)
    clique, complete = heaviest_clique(problem.graph, start, context.should_stop, goal)
    return Answer(clique, float(problem.graph.weights[clique].sum()) if complete else None)


def _stable_set(problem: Packing, context: Context) -> Answer:
    graph, target = problem.conflicts, context.target
    solver = Reducing(Kernel(), _ByComponents()) if graph.n > _WORTH_A_KERNEL else _ByComponents()
    inner = context.spawn(target=None if target is None else problem.to_weight(target))
    answer = solver.solve(StableSet(graph), inner)
    bound = None if answer.bound is None else problem.from_weight(answer.bound)
    return Answer(problem.from_stable_set(answer.solution), bound)


class _ByComponents:
    def solve(self, problem: Problem, context: Context) -> Answer:
        graph, state = problem.graph, np.zeros(problem.graph.n, np.int8)
        state[greedy_stable_set(graph)] = 1
        if context.should_stop():
            return Answer(np.flatnonzero(state))
        components = _components(problem, MAX_COMPONENT)
        goal = StableSet(graph).goal(context.target)
        complete = improve_components(graph, components, state, context.should_stop, goal)
        return Answer(np.flatnonzero(state), float(graph.weights @ state) if complete else None)


class _EveryCut:
    def solve(self, problem: Problem, context: Context) -> Answer:
        sides = np.zeros(problem.graph.n, bool)
        sides[greedy_cut(problem.graph)] = True
        if context.should_stop():
            return Answer(np.flatnonzero(sides))
        for vertices in _components(problem, MAX_CUT_COMPONENT).each():
            piece = MaxCut(problem.graph.subgraph(vertices))
            held = piece.value(np.flatnonzero(sides[vertices]))
            goal = np.inf
            if context.target is not None:
                goal = context.target - problem.value(np.flatnonzero(sides)) + held
            matrix = np.zeros((len(vertices), len(vertices)))
            matrix[tuple(piece.edges.T)] = piece.edge_weights
            search = partial(_best_cut, matrix + matrix.T, float(held), float(goal))
            code, complete = watched(search, context.should_stop, brief=len(vertices) < 20)
            if code >= 0:
                sides[vertices] = code >> np.arange(len(vertices)) & 1
            if not complete:
                return Answer(np.flatnonzero(sides))
        return Answer(side := np.flatnonzero(sides), problem.value(side))


def _components(problem: Problem, limit: int) -> Groups:
    components = connected_components(problem.graph)
    if (largest := components.sizes.max(initial=0)) > limit:
        raise AnnealabError(
            f"solver=exact takes components of {problem.name} up to {limit:,} vertices, and after "
            f"reducing this one has {largest:,}; use solver=milp or solver=best."
        )
    return components


@kernel
def _best_cut(matrix: Floats, best: float, goal: float, halt: Ints) -> tuple[int, bool]:
    """The bits of the best side above `best`, or −1. A Gray code moves one vertex at a time."""
    n, found, cut = len(matrix), -1, 0.0
    spins, fields = np.ones(n), np.zeros(n)
    for step in range(2 ** (n - 1)):
        if step:
            v = lowest_bit(np.uint64(step))
            cut += spins[v] * fields[v]
            spins[v] = -spins[v]
            change = 2 * spins[v]
            for u in range(n):
                fields[u] += change * matrix[v, u]
        if step % 1024 == 0:  # Sums are also made afresh, before rounding builds up.
            if peek(halt):
                return found, False
            fields[:] = (matrix * spins).sum(axis=1)
            cut = (matrix.sum() - (fields * spins).sum()) / 4
        if cut > best:
            best, found = cut, step ^ (step >> 1)
        if best >= goal:
            return found, False
    return found, True
