"""GML: keys with values, of which some are lists of further keys."""

import html
import re
from collections.abc import Iterator

from annealab.graph import Graph
from annealab.instances.formats.document import Document
from annealab.instances.formats.listing import Listing
from annealab.instances.formats.runs import PAUSE, VALUE, Run

_ENTRY = re.compile(
    rb'(?:\s|#[^\n]*)*+(?:(?P<key>[A-Za-z_][\w.]*+)\s*(?P<value>\[|"[^"]*"|[^\s\[\]"]+)'
    rb"|(?P<end>\])|(?P<other>\S+))"
)
_VALUES = re.compile(rb'\s*(\w+)\s+("?)(%s)\2' % VALUE)
_RECORD = re.compile(rb'(\w+)\s*\[((?:\s*\w+\s+("?)%s\3)+)\s*\]\s*' % VALUE)
_ENTITY = re.compile(r"&#?\w{1,10};")

Entry = tuple[str, str, int]
"""A key in lower case or `]`, its value or `[`, and its line."""


def read_gml(document: Document) -> Graph:
    listing, entries = Listing(document), _Entries(document)
    depth, directed, graphs, valued = 0, False, 0, False
    for key, value, line in entries:
        if depth == 1 and key in ("node", "edge") and value == "[":
            start, fields = entries.start, _fields(document, entries)
            valued |= key == "edge" and "value" in fields and "weight" not in fields
            listing.grouped |= fields.get("isgroup") == "1"
            _add(document, listing, key, fields, line)
            entries.read_run(listing, key, start, line)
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


class _Entries(Iterator[Entry]):
    def __init__(self, document: Document) -> None:
        self._document = document
        self.start, self._end, self._line = 0, 0, 1  # Of the latest entry.
        self._next_try = PAUSE

    def __next__(self) -> Entry:
        text = self._document.text
        if not (found := _ENTRY.match(text, self._end)):
            raise StopIteration
        key, value, end, other = found.groups()
        start = found.start("key" if key else "end" if end else "other")
        self._line += text.count(b"\n", self.start, start)
        self.start, self._end = start, found.end()
        if other:
            raise self._document.unexpected("a key and its value", [other.decode()], self._line)
        return (key.decode().lower(), value.decode(), self._line) if key else ("]", "", self._line)

    def read_run(self, listing: Listing, kind: str, start: int, line: int) -> None:
        """Reads the records like the one that began at `start` and has just ended."""
        if start < self._next_try:
            return
        if record := _RECORD.match(text := self._document.text, start):
            found = _VALUES.finditer(text, *record.span(2))
            values = [(value[1].decode().lower(), value.span(3)) for value in found]
            run = Run(self._document, record, values, line)
            listing.extend(kind, run, 1.0)
            self._line = line + record[0].count(b"\n") + run.newlines
            self.start = self._end = run.end
        self._next_try = self._end + PAUSE
