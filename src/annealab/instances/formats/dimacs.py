"""The text and binary formats of the Second DIMACS Challenge, and PACE's bare edge lines."""

import numpy as np

from annealab.graph import Graph
from annealab.instances.formats.document import Document
from annealab.instances.formats.edges import Edges, ends
from annealab.jit import Floats

COMMENTS = "cC#%"
_OTHER_PROBLEMS = {"cnf": "a formula", "wcnf": "a formula", "hs": "a system of sets"}


def is_header(words: list[str]) -> bool:
    return len(words) == 4 and words[0].lower() == "p" and words[2][0].isdecimal()


def read_dimacs(document: Document) -> Graph:
    n, m, weights, edges = _parse(document)
    # Some published files count each edge twice in the header, and list it once.
    if len(edges) < m and (2 * len(edges) != m or _has_repeats(edges)):
        raise document.cut_short(f"the file ends after {len(edges):,} of its {m:,} edges")
    if 2 * len(edges) == m > 0:
        document.warn(f"the header counts {m:,} edges, which is each of the {len(edges):,} twice")
    graph = edges.graph(n, weights=weights)
    if graph.m > m:
        raise document.error(f"the header promises {m:,} edges, but there are {graph.m:,}")
    return graph


def read_dimacs_binary(document: Document) -> Graph:
    """The preamble's length, the preamble, then the lower triangle as bits, highest bit first."""
    first, _, rest = document.data.partition(b"\n")
    length = document.count(first[:40].decode(errors="replace").strip())
    n, m, weights, _ = _parse(Document(document.path, b"\n" + rest[:length]))
    matrix = np.frombuffer(rest[length:], np.uint8)
    octets, spare = divmod(n, 8)
    if len(matrix) != (size := (octets + 1) * (4 * octets + spare)):
        raise document.error(f"{n} vertices need {size:,} bytes of edges, not {len(matrix):,}")
    starts = 8 * np.concatenate([[0], np.cumsum(np.arange(n) // 8 + 1)])
    bits = np.flatnonzero(np.unpackbits(matrix))
    rows = np.searchsorted(starts, bits, side="right") - 1
    pairs = np.column_stack([rows, bits - starts[rows]])
    graph = Graph.from_edges(n, pairs[pairs[:, 1] < pairs[:, 0]], weights=weights)
    if m not in (graph.m, 2 * graph.m, len(pairs)):
        raise document.error(f"the header promises {m:,} edges, but there are {graph.m:,}")
    return graph


def _has_repeats(edges: Edges) -> bool:
    keys = np.sort(np.sort(edges.pairs(), axis=1) @ np.array([2**32, 1]))
    return bool((keys[1:] == keys[:-1]).any())


def _parse(document: Document) -> tuple[int, int, Floats | None, Edges]:
    header = document.header(COMMENTS, is_header)
    if len(header) != 4 or header[0].lower() != "p":
        raise document.unexpected("a line 'p edge <vertices> <edges>'", header)
    if header[1].lower() in _OTHER_PROBLEMS:
        raise document.error(
            f"'p {header[1]}' begins {_OTHER_PROBLEMS[header[1].lower()]}, not a graph"
        )
    n, m = document.size(header[2]), document.count(header[3])
    weights, edges, has_points = None, Edges(document), False
    for block in document.blocks(COMMENTS):
        start, end, value = block.words[block.firsts].T
        bare = value >= 0
        kinds = np.where(bare, ord("e"), np.where(end - start == 1, block.bytes[start] | 32, 0))
        firsts, widths = block.firsts + ~bare, block.widths - ~bare
        edge = (kinds == ord("e")) & (widths >= 2) & (widths <= 3)
        # After a line d, the lines v give coordinates. Without one, they give weights.
        has_points = has_points or bool((kinds == ord("d")).any())
        vertex = np.isin(kinds, list(b"n" if has_points else b"nv")) & (widths == 2)
        geometric = np.isin(kinds, list(b"dvx")) & ~vertex
        block.require(edge | vertex | geometric, "'e <u> <v>' or 'n <vertex> <weight>'")
        pairs = block.vertices(ends(firsts[edge]), n)
        edges.add_lines(block, pairs, firsts[edge] + 2, widths[edge] == 3)
        if vertex.any():
            weights = np.full(n, np.nan) if weights is None else weights
            vertices, given = block.vertices(firsts[vertex], n), block.numbers(firsts[vertex] + 1)
            fresh = np.isnan(weights[vertices])
            weights[vertices[fresh][::-1]] = given[fresh][::-1]
            for place in firsts[vertex][weights[vertices] != given][:1]:
                raise block.error("this vertex already has another weight", place)
    return n, m, None if weights is None else np.nan_to_num(weights, nan=1), edges
