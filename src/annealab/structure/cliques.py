"""Families of cliques that cover a graph's edges or its vertices."""

# Compiled against simd.py ab6ba12bf114.

from functools import partial

import numpy as np

from annealab.graph import Graph
from annealab.jit import Ints, kernel
from annealab.simd import peek
from annealab.structure.components import Groups
from annealab.threads import ShouldStop, watched


def cover_edges(graph: Graph, should_stop: ShouldStop) -> Groups:
    """Maximal cliques, such that each edge lies in one. If stopped early, some edges do not."""
    cover = partial(_cover_edges, graph.indptr, graph.indices)
    return Groups(*watched(cover, should_stop, brief=graph.m < 5000))


def partition_into_cliques(graph: Graph) -> Ints:
    """For each vertex, the first vertex of its clique."""
    return _partition(graph.indptr, graph.indices)


def triangles(graph: Graph, most: int) -> Ints:
    """Up to `most` triangles, each as the places of its edges in `graph.edges()`."""
    edges = graph.edges()
    return _triangles(np.searchsorted(edges[:, 0], np.arange(graph.n + 1)), edges, most)


@kernel
def _triangles(starts: Ints, edges: Ints, most: int) -> Ints:
    found, count, work = np.empty((most, 3), np.int64), 0, 0
    to_first = np.full(len(starts), -1)
    for u in range(len(starts) - 1):
        for edge in range(starts[u], starts[u + 1]):
            to_first[edges[edge, 1]] = edge
        for edge in range(starts[u], starts[u + 1]):
            for onward in range(starts[edges[edge, 1]], starts[edges[edge, 1] + 1]):
                work += 1
                if count == most or work > 2000 * most:
                    return found[:count]
                back = to_first[edges[onward, 1]]
                if back >= starts[u]:
                    found[count, 0], found[count, 1], found[count, 2] = edge, onward, back
                    count += 1
    return found[:count]


@kernel
def _cover_edges(indptr: Ints, indices: Ints, halt: Ints) -> tuple[Ints, Ints]:
    n = len(indptr) - 1
    covered = np.zeros(len(indices), np.bool_)
    members, starts = [np.int32(0)][:0], [0]
    common, fresh = np.empty(n, np.int32), np.empty(n, np.int32)
    for u in range(n):
        for edge in range(indptr[u], indptr[u + 1]):
            v = indices[edge]
            # An edge is left to its end of lower degree, whose row is quicker to go through.
            if covered[edge] or (indptr[v + 1] - indptr[v], v) < (indptr[u + 1] - indptr[u], u):
                continue
            if peek(halt):
                return np.array(members), np.array(starts)
            members.append(np.int32(u))
            count = indptr[u + 1] - indptr[u]
            for i in range(count):
                common[i], fresh[i] = indices[indptr[u] + i], not covered[indptr[u] + i]
            # The clique grows by the common neighbour that covers the most new edges.
            while count:
                members.append(v)
                row, kept, pick = indices[indptr[v] : indptr[v + 1]], 0, 0
                for i in range(count):
                    at = np.searchsorted(row[:-1], common[i])
                    if row[at] == common[i]:
                        common[kept] = common[i]
                        fresh[kept] = fresh[i] + 1 - covered[indptr[v] + at]
                        pick = kept if fresh[kept] > fresh[pick] else pick
                        kept += 1
                count, v = kept, common[pick]
            for a in members[starts[-1] :]:
                row = indices[indptr[a] : indptr[a + 1]]
                for b in members[starts[-1] :]:
                    if a != b:
                        covered[indptr[a] + np.searchsorted(row, b)] = True
            starts.append(len(members))
    return np.array(members), np.array(starts)


@kernel
def _partition(indptr: Ints, indices: Ints) -> Ints:
    n = len(indptr) - 1
    leader, sizes, met = np.arange(n), np.zeros(n, np.int32), np.zeros(n, np.int32)
    for v in range(n):
        earlier = indices[indptr[v] : indptr[v + 1]]
        earlier = earlier[: np.searchsorted(earlier, v)]
        for u in earlier:
            met[leader[u]] += 1
        for u in earlier:
            if met[leader[u]] == sizes[leader[u]] > sizes[leader[v]]:
                leader[v] = leader[u]
            met[leader[u]] = 0
        sizes[leader[v]] += 1
    return leader
