"""Readers of graph files: one module per format, and `read_graph`, which picks among them."""

import os
from collections.abc import Callable
from pathlib import Path

from annealab.errors import check_choice
from annealab.graph import Graph
from annealab.instances.formats.detect import detect_format
from annealab.instances.formats.dimacs import read_dimacs, read_dimacs_binary
from annealab.instances.formats.document import Document
from annealab.instances.formats.edge_list import read_edge_list
from annealab.instances.formats.gml import read_gml
from annealab.instances.formats.graph6 import read_graph6
from annealab.instances.formats.graphml import read_graphml
from annealab.instances.formats.gset import read_gset
from annealab.instances.formats.matrix_market import read_matrix_market
from annealab.instances.formats.metis import read_metis

_READERS: dict[str, Callable[[Document], Graph]] = {
    "dimacs": read_dimacs,
    "dimacs-binary": read_dimacs_binary,
    "matrix-market": read_matrix_market,
    "metis": read_metis,
    "gset": read_gset,
    "pace": read_dimacs,
    "edge-list": read_edge_list,
    "csv": read_edge_list,
    "graphml": read_graphml,
    "gml": read_gml,
    "graph6": read_graph6,
}


def read_graph(path: str | os.PathLike[str], format: str | None = None) -> Graph:
    """Read a graph file, which may be packed with gzip, bzip2 or xz.

    `format` is dimacs, dimacs-binary, pace, matrix-market, metis, gset, edge-list, csv, graphml,
    gml or graph6. By default the content decides, and the extension settles a tie.
    """
    if format is not None:
        check_choice("The format", format, _READERS)
    return read_document(Document(Path(path).expanduser()), format)


def read_document(document: Document, format: str | None) -> Graph:
    reader = _READERS[format or detect_format(document)]
    document.rewind()
    return reader(document)
