"""One edge per line, with any labels: between spaces, or as CSV with or without a header."""

import re

import numpy as np

from annealab.graph import Graph
from annealab.instances.formats import doubts
from annealab.instances.formats.document import Document
from annealab.instances.formats.edges import Edges
from annealab.instances.formats.labels import Labels, as_labels
from annealab.instances.formats.layout import Layout, find_layout
from annealab.instances.formats.table import COMMENTS, Table, sample
from annealab.jit import Ints

# What networkx writes after each edge, and an edge as Python prints it.
_ATTRIBUTES = re.compile(
    rb"(?m)([ ,;\t])\{(?:[^\n]*'weight': (?:np\.\w+\()?([^,})\n]+))?(?:'[^\n]*|[,)][^\n]*)?\}$"
)
_TUPLE = re.compile(rb"(?m)^[ \t]*[(\[]([-\d.]+ *,[-+\d.e, ]+)[)\]],?$")


def read_edge_list(document: Document) -> Graph:
    """Vertices are sorted by label, so the order of the lines does not change the graph."""
    _strip_python(document)
    doubts.check_cells(document)
    table = sample(document)
    layout = find_layout(document, table)
    edges, names, starts = _parse(document, table, layout)
    labels = as_labels(document, names)
    if isinstance(labels[0], str):
        doubts.check_names(document, layout, names, starts)
        doubts.check_comments(document, names)
        first_alone = len(edges) > 2 and edges.pairs()[1:].min() > 1
        if first_alone and not layout.after:
            document.warn("the first line is read as an edge; if it is a header, begin it with #")
    del names
    document.close()
    order = np.array(sorted(range(len(labels)), key=labels.__getitem__))
    edges.renumber(np.argsort(order))
    return edges.graph(len(labels), labels=np.array(labels, object)[order])


def _strip_python(document: Document) -> None:
    start = document.text[:4096]
    if _ATTRIBUTES.search(start):
        text = _ATTRIBUTES.sub(lambda found: found[1] + (found[2] or b"1"), document.text)
        document.text = document.data = text
    elif _TUPLE.search(start):
        document.text = document.data = _TUPLE.sub(rb"\1", document.text)


def _parse(document: Document, table: Table, layout: Layout) -> tuple[Edges, list[str], Ints]:
    edges, labels = Edges(document, commas_expected=table.delimiter == ";"), Labels()
    columns = np.array([layout.source, layout.target])
    weight = layout.width if layout.weight is None else layout.weight
    document.skip_to(layout.after)
    for block in document.blocks(COMMENTS, table.delimiter):
        firsts, widths = block.firsts + table.margin, block.widths - table.margin
        fitting = (widths > columns.max()) & (widths <= layout.width)
        block.require(fitting, "two vertices and perhaps a weight")
        for column in range(table.margin):
            start, end, _ = block.words[block.firsts + column].T
            block.require(start == end, "an empty first column, as above")
        words = block.words.take((firsts[:, None] + columns).ravel(), axis=0)
        named = words[:, 0] < words[:, 1]
        block.require(named[::2] & named[1::2], "the names of two vertices")
        places = firsts + np.minimum(weight, widths)
        edges.add_lines(block, labels.number(block, words), places, widths > weight)
    if len(edges) == 0:
        raise document.error("there are no edges")
    return edges, *labels.names(document.text, quoted=table.delimiter is not None)
