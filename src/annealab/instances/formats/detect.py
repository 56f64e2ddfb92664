"""Tells the formats apart by their content. The extension only settles a tie."""

import re

import numpy as np

from annealab.errors import AnnealabError
from annealab.instances.formats import dimacs, graph6, gset, matrix_market
from annealab.instances.formats.document import Document
from annealab.instances.formats.foreign import refuse_adjacency_matrix, refuse_foreign
from annealab.instances.formats.metis import parse_metis

_EXTENSIONS = {
    **dict.fromkeys([".edges", ".edgelist", ".el", ".csv", ".tsv"], "edge-list"),
    **dict.fromkeys([".graph", ".metis"], "metis"),
    **dict.fromkeys([".gset", ".rudy", ".mc"], "gset"),
    **dict.fromkeys([".clq", ".col", ".dimacs", ".mis", ".gr"], "dimacs"),
    ".mtx": "matrix-market",
    ".g6": "graph6",
}
_PACKED = (".gz", ".bz2", ".xz")


def detect_format(document: Document) -> str:
    if re.match(rb" *\d+ *\r?\n[cp]\s", document.data):
        return "dimacs-binary"
    if not re.search(rb"\S", document.text):
        raise document.error("the file is empty")
    if marked := _marked_format(document):
        return marked
    refuse_adjacency_matrix(document)

    suffixes = [s for s in map(str.lower, document.path.suffixes) if s not in _PACKED]
    named = _EXTENSIONS.get(suffixes[-1]) if suffixes else None
    candidates = _fitting_formats(document)
    # A damaged METIS file can look like an edge list, so its own reader gets to say what is wrong.
    if named and (named in candidates or candidates == ["edge-list"]):
        return named
    if len(candidates) == 1:
        return candidates[0]
    remedy = "name the format with instance.format, or put # before a line of counts"
    raise document.error(f"the content could be {' or '.join(candidates)}; {remedy}", 0)


def _marked_format(document: Document) -> str | None:
    start = document.text[:65536].lstrip()
    if start.startswith(b"<") and b"<graphml" in start:
        return "graphml"
    refuse_foreign(document, start)
    if re.search(rb'(?im)^[ \t]*(creator "[^"\n]*"[ \t]*)?graph\s*\[', start):
        return "gml"
    if start.startswith(graph6.MARK) or graph6.is_graph6(document.text):
        return "graph6"
    for name, comments, is_header in (
        ("matrix-market", "#", matrix_market.is_header),
        ("dimacs", dimacs.COMMENTS, dimacs.is_header),
    ):
        document.rewind()
        if (header := document.header(comments, is_header)) and is_header(header):
            return name
    return None


def _fitting_formats(document: Document) -> list[str]:
    """Which of the formats that have no marker of their own the file could be in."""
    document.rewind()
    if not gset.is_header(header := document.header(gset.COMMENTS, gset.is_header)):
        return ["edge-list"]
    n, m = int(header[0]), int(header[1])
    widths: set[int] = set()
    rows = words = largest = 0
    for block in document.blocks(gset.COMMENTS):
        widths.update(np.flatnonzero(np.bincount(block.widths)).tolist())
        rows, words = rows + len(block.widths), words + len(block.words)
        ends = block.words[block.firsts[:, None] + (block.widths[:, None] > 1) * [0, 1], 2]
        largest = max(largest, ends.max())
        if max(widths) > 4 and rows <= n:
            return ["metis"]
        if rows > max(n, m):  # No header could be so wrong, so the rest need not be seen.
            break

    bare = widths == {2} and rows == m and largest <= n
    fits = {
        "metis": rows <= n and 2 * m <= words and _is_metis(document),
        "gset": len(header) == 2 and n > 0 and (widths == {3} or bare),
        "edge-list": len(header) < 4 and widths <= {len(header)},
    }
    if fits["metis"] and rows != m:
        fits["gset"] = False
    if any(fits.values()):
        return [name for name, fit in fits.items() if fit]
    # A damaged file: its likeliest reader will name the line.
    if widths == {len(header)}:
        return ["edge-list"]
    return [
        "metis" if rows <= n else "gset" if 3 in widths and rows <= m * (n > 0) else "edge-list"
    ]


def _is_metis(document: Document) -> bool:
    try:
        parse_metis(Document(document.path, document.text))
    except AnnealabError:
        return False
    return True
