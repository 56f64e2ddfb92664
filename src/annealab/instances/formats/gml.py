"""GML: keys with values, of which some are lists of further keys."""

import html
import re
from collections.abc import Iterator

from annealab.graph import Graph
from annealab.instances.formats.document import Document
from annealab.instances.formats.listing import Listing

_GAP = rb"(?:\s|#[^\n]*)*+"
# The usual edge is matched whole, which is four times as fast as key by key.
_ENTRY = re.compile(
    _GAP + rb"(?:(?P<edge>edge)\s*\[\s*source\s+(?P<u>\d+)\s+target\s+(?P<v>\d+)"
    rb"(?:\s+weight\s+(?P<w>[-+.\deE]+))?\s*\]"
    rb'|(?P<key>[A-Za-z_][\w.]*+)\s*(?P<value>\[|"[^"]*"|[^\s\[\]"]+)|(?P<end>\])|(?P<other>\S+)|\Z)'
)
_ENTITY = re.compile(r"&#?\w{1,10};")

Entry = tuple[str, str, int]
"""A key in lower case or `]`, its value or `[`, and its line."""


def read_gml(document: Document) -> Graph:
    listing, entries = Listing(document), _entries(document)
    depth, directed, graphs, valued = 0, False, 0, False
    for key, value, line in entries:
        if depth == 1 and key == "plain edge":
            source, target, weight = value.split()
            listing.edge(source, target, listing.number(weight, line), line)
        elif depth == 1 and key in ("node", "edge") and value == "[":
            fields = _fields(document, entries)
            valued |= key == "edge" and "value" in fields and "weight" not in fields
            _add(document, listing, key, fields, line)
        elif depth == 0 and key == "graph" and value == "[":
            if (graphs := graphs + 1) > 1:
                raise document.error("a second graph begins here, and a file must hold one", line)
            depth = 1
        elif value == "[":
            _fields(document, entries)
        elif key == "]" and (depth := depth - 1) < 0:
            raise document.error("this bracket closes nothing", line)
        elif depth == 1 and key == "directed":
            directed = value == "1"
    if depth or not graphs:
        raise document.cut_short("the file ends before its 'graph [' is closed")
    if valued:
        document.warn("the edges' 'value' is not read; call it weight if it is one")
    return listing.graph(directed=directed)


def _add(
    document: Document, listing: Listing, kind: str, fields: dict[str, str], line: int
) -> None:
    for key in ("id",) if kind == "node" else ("source", "target"):
        if key not in fields:
            raise document.error(f"this {kind} has no {key}", line)
    weight = listing.number(fields.get("weight", "1"), line)
    if kind == "node":
        listing.vertex(fields["id"], weight, line, fields.get("label"))
    else:
        listing.edge(fields["source"], fields["target"], weight, line)


def _fields(document: Document, entries: Iterator[Entry]) -> dict[str, str]:
    """The plain values of the list that has just begun, whose end is consumed."""
    fields, depth = dict[str, str](), 1
    for key, value, _ in entries:
        depth += (value == "[") - (key == "]")
        if depth == 0:
            return fields
        if depth == 1 and value[:1] == '"':
            fields[key] = _ENTITY.sub(lambda found: html.unescape(found[0]), value[1:-1])
        elif depth == 1:
            fields[key] = value
    raise document.cut_short("the file ends inside a list")


def _entries(document: Document) -> Iterator[Entry]:
    text, line, counted = document.text, 1, 0
    for found in _ENTRY.finditer(text):
        edge, u, v, w, key, value, end, other = found.groups()
        start = found.start("edge" if edge else "key" if key else found.lastgroup or 0)
        line, counted = line + text.count(b"\n", counted, start), start
        if edge:
            yield "plain edge", b" ".join((u, v, w or b"1")).decode(), line
        elif key:
            yield key.decode().lower(), value.decode(), line
        elif end:
            yield "]", "", line
        elif other:
            raise document.unexpected("a key and its value", [other.decode()], line)
