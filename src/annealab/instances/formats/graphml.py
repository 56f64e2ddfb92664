"""GraphML, as a stream of tags, so that no tree of the whole file is built."""

from dataclasses import dataclass
from typing import NoReturn
from xml.parsers import expat

from annealab.graph import Graph
from annealab.instances.formats.document import Document
from annealab.instances.formats.listing import Listing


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

    def read(self) -> Graph:
        parser, text = self._parser, self._document.text
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = self._refuse_entities
        start = text.find(b"<")
        try:
            # A declaration must stand first, so blank lines above it move below its end.
            if start > 0 and text.startswith(b"<?xml", start) and text[:start].isspace():
                end = text.find(b">", start) + 1
                text = text[start:end] + text[:start] + text[end:]
            for at in range(0, len(text), 2**24):
                parser.Parse(text[at : at + 2**24])
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short ({expat.ErrorString(error.code)})"
            raise self._document.error(cause, error.lineno) from None
        if self._directed is None:
            self._fail("there is no <graph>")
        del text
        return self._listing.graph(directed=self._directed)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "edge" or tag == "node":
            try:
                ends = (attributes["source"], attributes["target"]) if tag == "edge" else ()
                ids = ends or (attributes["id"],)
            except KeyError as error:
                self._fail(f"this <{tag}> has no {error.args[0]}")
            self._open.append(_Item(ids, self._defaults[tag], self._parser.CurrentLineNumber))
        elif tag == "data":
            if self._open and attributes.get("key") in self._weight_keys:
                self._parser.CharacterDataHandler = self._text.append
        elif tag == "key":
            self._declare(attributes)
        elif tag == "default" and self._key_owners:
            self._parser.CharacterDataHandler = self._text.append
        elif tag == "graph" and not self._open:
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
