"""Drops what cannot be part of a better clique (Chapuis, Djidjev, Hahn and Rizk, Algorithm 1)."""

# Compiled against simd.py ab6ba12bf114.

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from annealab.context import Context
from annealab.errors import check_choice
from annealab.graph import Graph
from annealab.jit import Array, Floats, Ints, Mask, inlined, kernel
from annealab.problems.problem import Problem
from annealab.problems.stable_set import as_packing
from annealab.reductions.protocol import Reduced, reduced_packing
from annealab.simd import count_bits, lowest_bit, peek, prefetch
from annealab.structure.greedy import greedy_clique
from annealab.threads import watched

_ONE = np.uint64(1)
_AS_BITS = 1024  # Vertices up to which rows of bits are quicker than sparse ones.
_CACHED = 8192  # Vertices up to which a graph lies in the cache.


@dataclass(frozen=True)
class KCore:
    """Given a clique of size L, drop vertices of degree below L, and edges with too few triangles.

    With weights, sums of weights are compared instead.

    Attributes:
        rule: `ours` drops each edge whose ends share fewer than L − 1 neighbours, to a fixed point.
            `paper` asks for one less, and looks at the edges of one random vertex only.
    """

    rule: str = "ours"

    def __post_init__(self) -> None:
        check_choice("reduction.rule", self.rule, ["ours", "paper"])

    def reduce(self, problem: Problem, context: Context, to_beat: float | None = None) -> Reduced:
        problem = as_packing(problem, "reduction=k_core")
        graph, known = problem.compatibles, None
        if to_beat is None:
            clique = greedy_clique(graph, context.should_stop)
            known, floor = problem.from_stable_set(clique), float(graph.weights[clique].sum())
        else:
            floor = float(problem.to_weight(to_beat))

        where = context.rng.random() if self.rule == "paper" else -1.0
        alive, kept = graph.weights > 0, np.ones(len(graph.indices), bool)
        arrays = graph.indptr, graph.indices, graph.weights, floor, alive, kept
        _peel(*arrays)
        drop = partial(_drop_edges, *arrays, where)
        if self.rule == "ours" and graph.n <= _AS_BITS:
            drop = partial(_drop_edges_by_bits, *arrays)
        watched(drop, context.should_stop, brief=graph.m < 100_000)
        if alive.all() and kept.all():
            return Reduced(problem, known=known)
        vertices = np.flatnonzero(alive)
        smaller = problem.on_compatibles(graph.thinned(kept).subgraph(vertices))
        return replace(reduced_packing(problem, smaller, vertices.__getitem__), known=known)


def core(graph: Graph, floor: float) -> Ints:
    """The vertices that the rule on degrees alone leaves."""
    alive, kept = graph.weights > 0, np.ones(len(graph.indices), bool)
    _peel(graph.indptr, graph.indices, graph.weights, float(floor), alive, kept)
    return np.flatnonzero(alive)


@kernel
def _peel(
    indptr: Ints, indices: Ints, weights: Floats, floor: float, alive: Mask, kept: Mask
) -> None:
    """Drop each vertex that cannot beat `floor` even with all its neighbours."""
    n = len(weights)
    reach, doomed, count = weights.copy(), np.empty(n, np.int32), 0
    # With equal weights, a large graph is spared a look-up that misses the cache.
    stride = np.uint32(n > 0 and weights.min() < weights.max())
    for v in range(n):
        if alive[v]:
            total = weights[v]
            for at in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                neighbour = np.uint32(indices[at])
                total += (kept[at] & alive[neighbour]) * weights[neighbour * stride]
            reach[v] = total
            if total <= floor:
                doomed[count] = v
                count += 1
    for v in doomed[:count]:
        alive[v] = False
    while count:
        count -= 1
        v = doomed[count]
        for at in range(indptr[v], indptr[v + 1]):
            u = indices[at]
            if kept[at] and alive[u]:
                reach[u] -= weights[v]
                if reach[u] <= floor:
                    alive[u], doomed[count] = False, u
                    count += 1


@inlined
def _find(indptr: Ints, indices: Ints, v: Any, u: Any) -> int:
    """Where u is in the row of v, or else some other entry of that row."""
    low, high = indptr[v], indptr[v + 1] - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if indices[middle] < u else (low, middle)
    return int(low)


@inlined
def _fetch_ahead(
    indptr: Ints, indices: Ints, weights: Floats, kept: Mask, next_up: Any, after: Any
) -> None:
    """A large graph's rows lie far apart, and waiting for each in turn would be slow."""
    for at in range(indptr[after], indptr[after + 1]):
        if kept[at]:
            prefetch(indptr, indices[at])
    for at in range(indptr[next_up], indptr[next_up + 1]):
        if kept[at]:
            v = indices[at]
            prefetch(indices, indptr[v])
            prefetch(indices, indptr[v + 1] - 1)
            prefetch(kept, indptr[v])
            prefetch(weights, v)


@kernel
def _drop_edges(
    indptr: Ints,
    indices: Ints,
    weights: Floats,
    floor: float,
    alive: Mask,
    kept: Mask,
    where: float,
    halt: Ints,
) -> None:
    """A `where` from 0 to 1 picks the paper's one vertex."""
    n = len(weights)
    sieve = np.zeros(_CACHED, np.bool_)  # `near`, folded until it fits the fastest cache.
    due, spare = np.flatnonzero(alive), 0.0
    if where >= 0 and len(due):
        due, spare = due[int(where * len(due)) :][:1], weights.max()
    # An edge that may have too few triangles has an end that is due now, or that has `lost` an edge
    # and so is due in the next round. Where both ends are due, the first answers for it.
    near, lost, done = np.zeros(n, np.bool_), np.zeros(n, np.bool_), np.zeros(n, np.bool_)
    while len(due) and not peek(halt):
        for turn, u in enumerate(due):
            if peek(halt):
                break
            if n > _CACHED and turn + 2 < len(due):
                _fetch_ahead(indptr, indices, weights, kept, due[turn + 1], due[turn + 2])
            for at in range(indptr[u], indptr[u + 1]):
                if kept[at]:
                    near[indices[at]] = alive[indices[at]]
                    sieve[indices[at] % _CACHED] = True
            for at in range(indptr[u], indptr[u + 1]):
                v = indices[at]
                if not kept[at] or not near[v] or done[v]:
                    continue
                total = weights[u] + weights[v] + spare
                if indptr[v + 1] - indptr[v] <= 16 * (indptr[u + 1] - indptr[u]):
                    for other in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                        x = np.uint32(indices[other])
                        # Mispredicted branches cost a small graph most, and loads a large one.
                        if n <= _CACHED or sieve[x % _CACHED]:
                            total += (near[x] & kept[other]) * weights[x]
                        if total > floor:
                            break
                else:
                    for y in indices[indptr[u] : indptr[u + 1]]:
                        found = _find(indptr, indices, v, y)
                        total += weights[y] * (near[y] and indices[found] == y and kept[found])
                if total <= floor:
                    kept[at] = kept[_find(indptr, indices, v, u)] = near[v] = False
                    lost[u] = lost[v] = where < 0
            for at in range(indptr[u], indptr[u + 1]):
                sieve[indices[at] % _CACHED] = False
                if kept[at]:
                    near[indices[at]] = False
            done[u] = True
        due = np.flatnonzero(lost)
        lost[:], done[:] = False, False
    _peel(indptr, indices, weights, floor, alive, kept)


@kernel
def _drop_edges_by_bits(
    indptr: Ints,
    indices: Ints,
    weights: Floats,
    floor: float,
    alive: Mask,
    kept: Mask,
    halt: Ints,
) -> None:
    """The fixed point of `_drop_edges`, with each vertex's neighbours as a row of bits."""
    n, due = len(weights), alive.copy()
    if not due.any():
        return
    rows, even = np.zeros((n, (n + 63) // 64), np.uint64), weights.min() == weights.max()
    for u in range(n):
        for at in range(indptr[u], indptr[u + 1]):
            v = indices[at]
            rows[u, v >> 6] |= np.uint64(alive[u] & alive[v]) << np.uint64(v & 63)
    while due.any() and not peek(halt):
        for u in range(n):
            if not due[u]:
                continue
            due[u] = False
            for word in range(rows.shape[1]):
                unseen = rows[u, word]
                while unseen:
                    v = 64 * word + lowest_bit(unseen)
                    unseen &= unseen - _ONE
                    # If v is due, it will answer for this edge.
                    if not due[v] and not _may_beat(rows, weights, even, u, v, floor):
                        rows[u, word] ^= _ONE << np.uint64(v & 63)
                        rows[v, u >> 6] ^= _ONE << np.uint64(u & 63)
                        due[u] = due[v] = True
    for u in range(n):
        for at in range(indptr[u], indptr[u + 1]):
            kept[at] = rows[u, indices[at] >> 6] >> np.uint64(indices[at] & 63) & _ONE
        alive[u] &= weights[u] > floor or rows[u].any()


@inlined
def _may_beat(rows: Array, weights: Floats, even: bool, u: int, v: int, floor: float) -> bool:
    """Whether u and v with all their common neighbours weigh more than `floor`."""
    total = weights[u] + weights[v]
    for word in range(rows.shape[1]):
        common = rows[u, word] & rows[v, word]
        if even:
            total += count_bits(common) * weights[u]
        while common and not even and total <= floor:
            total += weights[64 * word + lowest_bit(common)]
            common &= common - _ONE
    return bool(total > floor)
