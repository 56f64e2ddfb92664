"""GraphML, as a stream of tags, so that no tree of the whole file is built."""

import re
from dataclasses import dataclass
from typing import NoReturn
from xml.parsers import expat

from annealab.graph import Graph
from annealab.instances.formats.document import Document
from annealab.instances.formats.listing import Listing
from annealab.instances.formats.runs import PAUSE, VALUE, Run

_VALUES = re.compile(rb'\s(\w+)="(%s)"|<data key="(%s)">(%s)</data>' % ((VALUE,) * 3))
_RECORD = re.compile(
    rb'<(node|edge)(?:\s+\w+="%s")++\s*(?:/>|>(?:\s*<data key="%s">%s</data>)*+\s*</\1>)\s*'
    % ((VALUE,) * 3)
)
_CHUNK = 2**20


@dataclass(slots=True)
class _Item:
    """A vertex or an edge whose closing tag is still to come."""

    ids: tuple[str, ...]
    weight: float
    line: int


def read_graphml(document: Document) -> Graph:
    return _Reader(document).read()


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document, self._listing = document, Listing(document)
        self._parser = expat.ParserCreate("utf-8")  # Whatever the declaration says, it is by now.
        self._open: list[_Item] = []
        self._weight_keys: set[str] = set()
        self._defaults = {"node": 1.0, "edge": 1.0}
        self._key_owners: list[str] = []  # Of the weight whose key was declared last.
        self._text: list[str] = []
        self._directed: bool | None = None
        self._fed = 0
        self._began = -1, 0  # The byte and the line of the latest vertex or edge.

    def read(self) -> Graph:
        parser = self._parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = self._refuse_entities
        try:
            self._parse(self._document.text)
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short ({expat.ErrorString(error.code)})"
            raise self._document.error(cause, error.lineno) from None
        if self._directed is None:
            self._fail("there is no <graph>")
        return self._listing.graph(directed=self._directed)

    def _parse(self, text: bytes) -> None:
        view, at = memoryview(text), 0
        # A declaration must stand first, so blank lines above it move below its end.
        if found := re.match(rb"(\s++)(<\?xml[^>]*>)", text):
            self._feed(found[2] + found[1])
            at = found.end()
        while record := _RECORD.search(text, at + PAUSE):
            self._feed(view[at : record.end()])
            at = record.end()
            # What looks like a record may be in a comment, or part of another one.
            if self._began[0] == self._fed - len(record[0]) and not self._open:
                at = self._read_run(record)
        self._feed(view[at:])
        self._parser.Parse(b"", True)

    def _feed(self, text: bytes | memoryview) -> None:
        for at in range(0, len(text), _CHUNK):
            self._parser.Parse(text[at : at + _CHUNK])
        self._fed += len(text)

    def _read_run(self, record: re.Match[bytes]) -> int:
        kind, values = record[1].decode(), []
        needed = {"id"} if kind == "node" else {"source", "target"}
        for found in _VALUES.finditer(record.string, *record.span()):
            if found[1]:
                values.append(
                    (name if (name := found[1].decode()) in needed else "", found.span(2))
                )
            else:
                values.append(("weight" * (found[3].decode() in self._weight_keys), found.span(4)))
        run = Run(self._document, record, values, self._began[1])
        if needed <= run.columns.keys():
            self._listing.extend(kind, run, self._defaults[kind])
            self._feed(b"\n" * run.newlines)  # The parser counts the lines.
        return run.end

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "edge" or tag == "node":
            try:
                ends = (attributes["source"], attributes["target"]) if tag == "edge" else ()
                ids = ends or (attributes["id"],)
            except KeyError as error:
                self._fail(f"this <{tag}> has no {error.args[0]}")
            self._began = self._parser.CurrentByteIndex, self._parser.CurrentLineNumber
            self._open.append(_Item(ids, self._defaults[tag], self._began[1]))
        elif tag == "data":
            if self._open and attributes.get("key") in self._weight_keys:
                self._parser.CharacterDataHandler = self._text.append
        elif tag == "key":
            self._declare(attributes)
        elif tag == "default" and self._key_owners:
            self._parser.CharacterDataHandler = self._text.append
        elif tag == "graph" and self._open:
            self._listing.grouped = True
        elif tag == "graph":
            if self._directed is not None:
                self._fail("a second graph begins here, and a file must hold one")
            self._directed = attributes.get("edgedefault") == "directed"
        elif tag == "hyperedge":
            self._fail("hyperedges are not read")

    def _declare(self, key: dict[str, str]) -> None:
        self._key_owners = []
        if key.get("attr.name", key.get("id", "")).lower() == "weight":
            self._weight_keys.add(key.get("id", ""))
            self._key_owners = [o for o in self._defaults if key.get("for", "all") in (o, "all")]

    def _end(self, tag: str) -> None:
        if tag == "edge":
            item = self._open.pop()
            self._listing.edge(item.ids[0], item.ids[1], item.weight, item.line)
        elif tag == "node":
            item = self._open.pop()
            self._listing.vertex(item.ids[0], item.weight, item.line)
        elif self._parser.CharacterDataHandler:
            self._parser.CharacterDataHandler = None
            weight = self._listing.number("".join(self._text), self._parser.CurrentLineNumber)
            self._text.clear()
            if self._open:
                self._open[-1].weight = weight
            else:
                self._defaults.update(dict.fromkeys(self._key_owners, weight))

    def _refuse_entities(self, *_: object) -> None:
        self._fail("XML entities are not read, since they can expand without end")

    def _fail(self, cause: str) -> NoReturn:
        raise self._document.error(cause, self._parser.CurrentLineNumber)
