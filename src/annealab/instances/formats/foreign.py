"""Content that is often taken for a graph file, or is one in a format that is not read."""

import re

from annealab.instances.formats.document import Document

_AGAIN = "not a graph; download it again"
_CONVERT = "which is not read; save the graph as GraphML or as an edge list"
_SIGNS = {
    rb"<(?s:.*?)<gexf|<gexf": f"GEXF, {_CONVERT}",
    rb"<(\?xml|!doctype|!--|html|head|body)|<(?s:.*?)</\w+>": f"a web page or other XML, {_AGAIN}",
    rb"(\d{3}:? )?(not found|access denied|forbidden|unauthorized|bad gateway)\s*\Z": (
        f"a server's error message, {_AGAIN}"
    ),
    rb"version https://git-lfs": "a pointer of Git LFS, not the graph; run `git lfs pull`",
    rb"(%[^\n]*\n|\*network[^\n]*\n)*\*vertices\s": f"Pajek's format, {_CONVERT}",
    rb">>(sparse|digraph)6<<|[:&][?-~]+\s*\Z": f"sparse6 or digraph6, {_CONVERT}",
    rb'\{\s*"|\[\s*[\[{]': f"JSON, {_CONVERT}",
    rb'(/\*(?s:.*?)\*/\s*|//.*\s+)*+(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{(?![\'}])': (
        f"Graphviz's format, {_CONVERT}"
    ),
    rb"% bip\s": "a bipartite graph of KONECT, whose sides share numbers; name them apart",
}


def refuse_foreign(document: Document, start: bytes) -> None:
    """`start` is the beginning of the text, without blanks before it."""
    for sign, what in _SIGNS.items():
        if re.match(sign, start, re.IGNORECASE):
            raise document.error(f"this is {what}", 1)


def refuse_adjacency_matrix(document: Document) -> None:
    """A full matrix can pass for an edge list or for METIS, also with names above and beside it."""
    lines = document.text[:65536].strip().split(b"\n")
    delimiter = next((mark for mark in (b";", b"\t", b",") if mark in lines[:2][-1]), None)
    rows = [line.strip().split(delimiter) for line in lines[:4]]
    for above, beside in (0, 0), (1, 0), (1, 1):
        n = len(rows[-1]) - beside
        square = len(lines) - above == n or len(document.text) > 65536 > n > 4
        corner = [row[beside:] for row in rows[above : above + 3]]
        if not square or n < 3 or [len(row) for row in corner] != [n] * 3:
            continue
        names = [row[0] for row in rows[1:]]
        named = beside and all(names) and rows[0][-n:][:3] == names
        if named or (not beside and _is_hollow_and_symmetric(corner)):
            remedy = "save it as Matrix Market, or set instance.format=edge-list if it lists edges"
            raise document.error(f"this looks like a full adjacency matrix; {remedy}", 1)


def _is_hollow_and_symmetric(corner: list[list[bytes]]) -> bool:
    cells = [[cell.strip() for cell in row[:3]] for row in corner]
    hollow = all(re.fullmatch(rb"0[.,0e+]*", cells[i][i]) for i in range(3))
    return hollow and all(cells[i][k] == cells[k][i] for i in range(3) for k in range(i))
