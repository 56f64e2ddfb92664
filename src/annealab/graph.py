"""The immutable graph that everything else works on, by vertex index."""

import hashlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from annealab import rows
from annealab.errors import AnnealabError, check_integer
from annealab.jit import Array, Floats, Ints, Mask

if TYPE_CHECKING:
    import networkx

MAX_VERTICES = 50_000_000
MAX_EDGES = 200_000_000
MAX_COMPLEMENT_EDGES = 25_000_000


class WeightClashError(AnnealabError):
    """The repeats of an edge disagree about its weight. `ends` are its vertices' indices."""

    ends: tuple[int, int]


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A simple undirected graph on the vertices 0 to n − 1. Build one with `from_edges`.

    Attributes:
        indptr, indices: Compressed sparse rows. Each edge appears in both rows, which are sorted.
        labels: What the input calls each vertex.
        weights: One number per vertex.
        edge_weights: One number per entry of `indices`, or None if all are 1.
        positions: Two coordinates per vertex, or None.
        embedding: For each vertex a tuple of qubits of the chip `2x`, or None.
    """

    indptr: Ints
    indices: Ints
    labels: Array
    weights: Floats
    edge_weights: Floats | None = None
    positions: Floats | None = None
    embedding: Array | None = None

    def __post_init__(self) -> None:
        for array in vars(self).values():
            if array is not None:
                array.flags.writeable = False

    @classmethod
    def from_edges(
        cls,
        n: int,
        edges: ArrayLike,
        *,
        labels: Iterable[Hashable] | None = None,
        weights: ArrayLike | None = None,
        edge_weights: ArrayLike | None = None,
        positions: ArrayLike | None = None,
    ) -> "Graph":
        """Build a graph from pairs of indices. Loops and repeated edges are dropped.

        Labels default to the integers from 1, and weights to 1.
        """
        check_size(n)
        pairs = np.asarray(edges)
        if pairs.size == 0:
            pairs = np.empty((0, 2), np.int32)
        if pairs.dtype.kind not in "iu" or pairs.shape[1:] != (2,):
            raise AnnealabError("Edges must be pairs of vertex indices.")
        if pairs.size and not 0 <= pairs.min() <= pairs.max() < n:
            raise AnnealabError(f"An edge has an end outside the indices 0 to {n - 1}.")
        names = np.arange(1, n + 1) if labels is None else _label_array(labels, n)
        given = np.empty(0)
        if edge_weights is not None:
            given = _numbers("edge weights", edge_weights, (len(pairs),), copy=False)
        indptr, indices, kept, clash = rows.compress(
            n, np.ascontiguousarray(pairs, np.int32), given
        )
        if clash[0] >= 0:
            u, v = names[list(clash)].tolist()
            error = WeightClashError(f"The edge {u}–{v} is given twice, with different weights.")
            error.ends = clash
            raise error
        # Unlike Numba, NumPy asks for huge pages, which make random access to a large graph faster.
        return cls(
            indptr.copy(),
            indices.copy(),
            names,
            np.ones(n) if weights is None else _numbers("vertex weights", weights, (n,)),
            None if (kept == 1).all() else kept,
            None if positions is None else _numbers("positions", positions, (n, 2)),
        )

    @classmethod
    def from_networkx(cls, graph: "networkx.Graph") -> "Graph":
        """Keeps the attributes `weight` and, if every node has one, `pos`. Ignores direction."""
        index = {node: i for i, node in enumerate(graph)}
        edges = list(graph.edges(data="weight", default=1))
        positions = [position for _, position in graph.nodes(data="pos")]
        return cls.from_edges(
            len(index),
            [(index[u], index[v]) for u, v, _ in edges],
            labels=index,
            weights=[weight for _, weight in graph.nodes(data="weight", default=1)],
            edge_weights=[weight for _, _, weight in edges],
            positions=positions if {np.shape(p) for p in positions} == {(2,)} else None,
        )

    @property
    def n(self) -> int:
        return len(self.weights)

    @property
    def m(self) -> int:
        return len(self.indices) // 2

    @property
    def degrees(self) -> Ints:
        return np.diff(self.indptr)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the size, the sorted edges and the weights, but not of the labels."""
        digest = hashlib.sha256(f"{self.n} {self.m}".encode())
        digest.update(self.edges().astype("<i4").tobytes())
        digest.update((self.weights + 0.0).astype("<f8").tobytes())  # Adding 0 turns −0 into 0.
        if self.edge_weights is not None and (self.edge_weights != 1).any():
            digest.update((self.weights_of_edges() + 0.0).astype("<f8").tobytes())
        return digest.hexdigest()

    def neighbours(self, v: int) -> Ints:
        return self.indices[self.indptr[v] : self.indptr[v + 1]]

    def edges(self) -> Ints:
        """The pairs u < v in rising order, as an array of shape (m, 2)."""
        return rows.edge_pairs(self.indptr, self.indices)

    def weights_of_edges(self) -> Floats:
        """The weight of each pair in `edges()`."""
        if self.edge_weights is None:
            return np.ones(self.m)
        return self.edge_weights[np.repeat(np.arange(self.n), self.degrees) < self.indices]

    def with_weights(self, weights: ArrayLike) -> "Graph":
        return replace(self, weights=_numbers("vertex weights", weights, (self.n,)))

    def subgraph(self, vertices: Sequence[int] | Ints) -> "Graph":
        """The graph induced by rising indices. Its vertex i is `vertices[i]` here."""
        kept = np.array(vertices, np.int64)
        if kept.ndim != 1 or not rows.rises_within(kept, self.n):
            raise AnnealabError(f"A subgraph needs rising indices from 0 to {self.n - 1}.")
        weighted = self.edge_weights is not None
        indptr, indices, origins = rows.induce(self.indptr, self.indices, kept, weighted)
        return Graph(
            indptr,
            indices,
            self.labels[kept],
            self.weights[kept],
            None if self.edge_weights is None else self.edge_weights[origins],
            None if self.positions is None else self.positions[kept],
            None if self.embedding is None else self.embedding[kept],
        )

    def thinned(self, kept: Mask) -> "Graph":
        """Only the entries of `indices` that are marked, which must be both or none of an edge."""
        indptr, indices = rows.thin(self.indptr, self.indices, kept)
        edge_weights = None if self.edge_weights is None else self.edge_weights[kept]
        return replace(self, indptr=indptr, indices=indices, edge_weights=edge_weights)

    def complement(self) -> "Graph":
        """The same vertices with the other edges, each of weight 1."""
        m = self.n * (self.n - 1) // 2 - self.m
        if m > MAX_COMPLEMENT_EDGES:
            raise AnnealabError(
                f"The complement of this graph would have {m:,} edges, "
                f"and the limit is {MAX_COMPLEMENT_EDGES:,}."
            )
        indptr, indices = rows.complement(self.indptr, self.indices)
        return replace(self, indptr=indptr, indices=indices, edge_weights=None)

    def __repr__(self) -> str:
        return f"Graph(n={self.n}, m={self.m})"


def check_size(n: int) -> None:
    check_integer("The number of vertices", n)
    if n > MAX_VERTICES:
        raise AnnealabError(f"A graph may have {MAX_VERTICES:,} vertices at most, not {n:,}.")


def _label_array(labels: Iterable[Hashable], n: int) -> Array:
    names = np.fromiter(labels, object)
    if not len(names) == len(set(names)) == n:
        raise AnnealabError(f"A graph with {n} vertices needs {n} different labels.")
    return names


def _numbers(what: str, values: Any, shape: tuple[int, ...], copy: bool = True) -> Floats:
    try:
        array = np.array(values, np.float64, order="C", copy=copy or None)
    except (TypeError, ValueError, OverflowError):
        raise AnnealabError(f"The {what} must be numbers.") from None
    if array.shape != shape:
        raise AnnealabError(f"The {what} must have the shape {shape}, not {array.shape}.")
    with np.errstate(over="ignore"):
        if not np.isfinite(np.abs(array).sum()):
            raise AnnealabError(f"The {what} and their sum must be finite numbers.")
    return array
