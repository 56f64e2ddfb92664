"""McKay's graph6: the number of vertices, then the upper triangle, six bits to a character."""

import math
import re

import numpy as np

from annealab.graph import Graph
from annealab.instances.formats.document import Document
from annealab.instances.formats.edges import Edges, check_edge_count

MARK = b">>graph6<<"
_ZERO = ord("?")
_CHUNK = 2**20


def is_graph6(text: bytes) -> bool:
    """Its first line is as long as the number of vertices at its start demands."""
    if not re.fullmatch(rb"[?-~\s]+", text) or b" " in text.strip():
        return False
    line = text.split(maxsplit=1)[0]
    n, start = _size(line)
    return len(line) == start + _length(n)


def read_graph6(document: Document) -> Graph:
    """Vertices are numbered from 0, as nauty and networkx number them."""
    lines = document.text.lstrip().removeprefix(MARK).split()
    if len(lines) != 1:
        raise document.error(f"a graph6 file must hold one graph, not {len(lines):,}")
    if not re.fullmatch(rb"[?-~]+", lines[0]):
        raise document.error("a character is outside graph6's range", 1)
    n, start = _size(lines[0])
    length = _length(document.size(str(n)))
    if len(lines[0]) != start + length:
        cause = f"{n:,} vertices need {start + length:,} characters, not {len(lines[0]):,}"
        raise document.error(cause, 1)

    text = np.frombuffer(lines[0], np.uint8, offset=start)
    chunks = {at: text[at : at + _CHUNK] for at in range(0, length, _CHUNK)}
    check_edge_count(document, sum(int(np.bitwise_count(c - _ZERO).sum()) for c in chunks.values()))
    edges, columns = Edges(document), np.cumsum(np.arange(n))  # The bit at which each one ends.
    for at, chunk in chunks.items():
        bits = 6 * at + np.flatnonzero(np.unpackbits(chunk[:, None] - _ZERO, axis=1)[:, 2:])
        if (v := np.searchsorted(columns, bits, side="right")).max(initial=-1) >= n:
            raise document.error("the last character has bits that belong to no edge", 1)
        edges.add(np.column_stack([bits - columns[v - 1], v]))
    return edges.graph(n, labels=range(n))


def _size(line: bytes) -> tuple[int, int]:
    """The number of vertices, and how many characters say it."""
    first, last = (2, 8) if line[:2] == b"~~" else (1, 4) if line[:1] == b"~" else (0, 1)
    return sum((byte - _ZERO) << 6 * i for i, byte in enumerate(line[first:last][::-1])), last


def _length(n: int) -> int:
    return -(-math.comb(n, 2) // 6)
