"""The edges that a reader has met so far, and the graph that they make."""

from array import array
from bisect import bisect_right
from typing import Any

import numpy as np

from annealab.errors import AnnealabError
from annealab.graph import MAX_EDGES, Graph, WeightClashError
from annealab.instances.formats.decimals import DecimalMarks
from annealab.instances.formats.document import Block, Document
from annealab.jit import Floats, Ints, Mask


class Edges:
    def __init__(self, document: Document, *, commas_expected: bool = False) -> None:
        self._document, self._commas_expected = document, commas_expected
        # These grow in place, where a list of blocks would need as much again to be joined.
        self._ends, self._weights = array("i"), array("d")
        # The weighted edges that are not on the line after the one before them, and their lines.
        self._jumps, self._lines = array("i"), array("I")
        self._weighted: bool | None = None
        self._marks = DecimalMarks(document)

    def __len__(self) -> int:
        return len(self._ends) // 2

    def add(self, pairs: Ints, weights: Floats | None = None, lines: Ints | None = None) -> None:
        """If weights begin here, the edges so far weigh 1. All later ones must then have theirs."""
        check_edge_count(self._document, len(self) + len(pairs), listings=2)
        if weights is not None and lines is not None:
            self._weights.frombytes(np.ones(len(self) - len(self._weights)).tobytes())
            jumps = np.flatnonzero(np.diff(lines, prepend=-1) != 1)
            self._jumps.frombytes((jumps + len(self)).astype(np.int32).tobytes())
            self._lines.frombytes(lines[jumps].astype(np.uint32).tobytes())
        self._ends.frombytes(pairs.astype(np.int32, copy=False).tobytes())
        self._weights.frombytes(b"" if weights is None else weights.tobytes())

    def add_lines(self, block: Block, pairs: Ints, places: Ints, weighted: Mask) -> None:
        """`places` are those of the weights. All lines must have one, or none."""
        if len(pairs) == 0:
            return
        self._weighted = bool(weighted[0]) if self._weighted is None else self._weighted
        for place in (places - ~weighted)[weighted != self._weighted][:1]:
            raise block.error("some edges have a weight and others have none", place)
        if not self._weighted:
            self.add(pairs)
            return
        every_line = len(places) == len(block.lines)
        self.add(pairs, block.numbers(places), block.lines if every_line else block.line(places))
        self._marks.note(block, places)

    def pairs(self) -> Ints:
        return np.frombuffer(self._ends, np.int32).reshape(-1, 2)

    def renumber(self, numbers: Ints) -> None:
        numbers = numbers.astype(np.int32)
        for chunk in np.array_split(self.pairs(), 16):
            chunk[:] = numbers.take(chunk)

    def forget_weights(self) -> None:
        self._weights = array("d")

    def graph(self, n: int, *, mirrored: bool = False, **attributes: Any) -> Graph:
        """`mirrored` says that the format lists an edge from both ends, which is then no repeat."""
        self._marks.check(commas_expected=self._commas_expected)
        self._document.close()
        pairs = self.pairs()
        try:
            graph = Graph.from_edges(n, pairs, edge_weights=self._weights or None, **attributes)
        except AnnealabError as error:
            line = self._line_of_clash(*error.ends) if isinstance(error, WeightClashError) else 0
            cause = str(error)[0].lower() + str(error)[1:-1]
            raise type(error)(str(self._document.error(cause, line))) from None
        loops = int((pairs[:, 0] == pairs[:, 1]).sum())
        repeats = max(0, len(pairs) - loops - graph.m * (1 + mirrored))
        if loops or repeats:
            self._document.warn(f"dropped loops: {loops:,}; dropped repeated edges: {repeats:,}")
        return graph

    def _line_of_clash(self, a: int, b: int) -> int:
        if not self._jumps:
            return 0
        u, v = self.pairs().T
        repeats = np.flatnonzero((u == a) & (v == b) | (u == b) & (v == a))
        weights = np.frombuffer(self._weights)[repeats]
        edge = int(repeats[np.argmax(weights != weights[0])])
        jump = bisect_right(self._jumps, edge) - 1
        return self._lines[jump] + edge - self._jumps[jump]


def check_edge_count(document: Document, count: int, listings: int = 1) -> None:
    """`listings` is how often the format may list an edge."""
    if count > listings * MAX_EDGES:
        raise document.error(f"a graph may have {MAX_EDGES:,} edges at most", 0)


def ends(places: Ints) -> Ints:
    """The places of an edge's two ends, from that of the first."""
    return places[:, None] + np.arange(2)
