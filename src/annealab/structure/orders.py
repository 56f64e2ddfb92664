"""Orders in which to take a graph apart, and the bound on cliques that a colouring gives."""

from typing import NamedTuple

import numpy as np

from annealab.graph import Graph
from annealab.jit import Array, Floats, Ints, inlined, kernel

RULES = ("lowest", "median", "highest")
_DEGREE, _NEXT, _PREVIOUS = range(3)


class Elimination(NamedTuple):
    """`vertices[i]` goes at step i, and then has `degrees[i]` neighbours left."""

    vertices: Ints
    degrees: Ints


def eliminate(graph: Graph, rule: str = "lowest") -> Elimination:
    """Remove the vertex of lowest, median or highest remaining degree until none is left.

    `lowest` gives the degeneracy order. `highest` passes over a vertex that is adjacent to all
    others, because splitting at it gains nothing.
    """
    return Elimination(*_eliminate(graph.indptr, graph.indices, RULES.index(rule)))


def ranks(order: Ints) -> Ints:
    """Each vertex's place in an order."""
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order), dtype=np.int32)
    return rank


def colouring_bound(graph: Graph) -> float:
    """No clique outweighs the heaviest vertices of the classes of a greedy colouring."""
    quick = graph.m > 2_000_000
    orders = [np.arange(graph.n, dtype=np.int32) if quick else eliminate(graph).vertices[::-1]]
    if not quick and graph.n and graph.weights.min() < graph.weights.max():
        orders.append(np.argsort(-graph.weights, kind="stable"))
    arrays = graph.indptr, graph.indices, graph.weights
    return min(_colour(*arrays, np.array(order, np.int32)) for order in orders)


@inlined
def _link(nodes: Array, heads: Ints, v: int) -> None:
    first = heads[nodes[v, _DEGREE]]
    nodes[v, _NEXT], nodes[v, _PREVIOUS] = first, -1
    if first >= 0:
        nodes[first, _PREVIOUS] = v
    heads[nodes[v, _DEGREE]] = v


@inlined
def _unlink(nodes: Array, heads: Ints, v: int) -> None:
    before, after = nodes[v, _PREVIOUS], nodes[v, _NEXT]
    if before >= 0:
        nodes[before, _NEXT] = after
    else:
        heads[nodes[v, _DEGREE]] = after
    if after >= 0:
        nodes[after, _PREVIOUS] = before


@kernel
def _eliminate(indptr: Ints, indices: Ints, rule: int) -> tuple[Ints, Ints]:
    """The vertices of each degree form a doubly linked list."""
    n = len(indptr) - 1
    nodes = np.empty((n, 3), np.int32)
    heads, counts = np.full(n, -1, np.int32), np.zeros(n, np.int32)
    order, degrees, low, top = np.empty(n, np.int32), np.empty(n, np.int32), 0, 0
    for v in range(n - 1, -1, -1):
        nodes[v, _DEGREE] = degree = indptr[v + 1] - indptr[v]
        counts[degree] += 1
        top = max(top, degree)
        _link(nodes, heads, v)
    below = n
    for step in range(n):
        while not counts[low]:
            low += 1
        while not counts[top]:
            top -= 1
        degree, seen = low, counts[low]
        while rule == 1 and 2 * seen < n - step:
            degree += 1
            seen += counts[degree]
        if rule == 2:
            # Vertices that are adjacent to all others stay so, and `below` need never rise.
            degree, below = top, min(below, n - step - 2)
            if low < top == n - step - 1:
                while not counts[below]:
                    below -= 1
                degree = below
        v = heads[degree]
        _unlink(nodes, heads, v)
        counts[degree] -= 1
        order[step], degrees[step], nodes[v, _DEGREE] = v, degree, -1
        for at in range(indptr[v], indptr[v + 1]):
            u = indices[at]
            if nodes[u, _DEGREE] > 0:
                _unlink(nodes, heads, u)
                counts[nodes[u, _DEGREE]] -= 1
                nodes[u, _DEGREE] -= 1
                counts[nodes[u, _DEGREE]] += 1
                _link(nodes, heads, u)
        low = max(low - 1, 0)
    return order, degrees


@kernel
def _colour(indptr: Ints, indices: Ints, weights: Floats, order: Ints) -> float:
    n = len(weights)
    colours, barred_for = np.full(n, n, np.int32), np.full(n + 1, -1, np.int32)
    heaviest = np.zeros(n)
    for v in order:
        if weights[v] > 0:
            for at in range(indptr[v], indptr[v + 1]):
                barred_for[colours[indices[at]]] = v
            colour = 0
            while barred_for[colour] == v:
                colour += 1
            colours[v], heaviest[colour] = colour, max(heaviest[colour], weights[v])
    return float(heaviest.sum())
