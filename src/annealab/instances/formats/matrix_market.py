"""Matrix Market coordinate files. Each stored entry off the diagonal is an edge."""

from annealab.graph import Graph, WeightClashError
from annealab.instances.formats.document import Document
from annealab.instances.formats.edges import Edges, ends

_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}


def is_header(words: list[str]) -> bool:
    return words[0].lower().lstrip("%") == "matrixmarket"


def read_matrix_market(document: Document) -> Graph:
    banner = [word.lower() for word in document.header("#", is_header)]
    if len(banner) != 5 or not is_header(banner) or banner[3] not in _VALUES:
        raise document.unexpected("'%%MatrixMarket matrix coordinate <field> <symmetry>'", banner)
    if banner[1:3] != ["matrix", "coordinate"]:
        raise document.error("only sparse matrices are graphs; save it in coordinate form")
    values, general = _VALUES[banner[3]], banner[4] == "general"

    if len(header := next(document.lines("%"), "").split()) != 3:
        raise document.unexpected("the numbers of rows, columns and entries", header)
    n, columns, entries = document.size(header[0]), *map(document.count, header[1:])
    if n != columns:
        raise document.error(f"a graph needs a square matrix, and this one is {n} × {columns}")

    weighted, edges = values == 1 and banner[4] != "skew-symmetric", Edges(document)
    for block in document.blocks("%"):
        block.require(block.widths == 2 + values, f"an entry of {2 + values} numbers")
        numbers = [block.numbers(block.firsts + 2 + k) for k in range(values)]
        edges.add(block.vertices(ends(block.firsts), n), numbers[0] if weighted else None)
    if len(edges) != entries:
        cause = f"the header promises {entries:,} entries, but there are {len(edges):,}"
        raise document.cut_short(cause)
    try:
        return edges.graph(n, mirrored=general)
    except WeightClashError:
        document.warn("the values are not symmetric, so every edge has weight 1")
        edges.forget_weights()
        return edges.graph(n, mirrored=general)
