"""Vertices and edges that a file declares one by one and in any order, as GraphML and GML do."""

import math
from array import array

import numpy as np

from annealab.graph import Graph
from annealab.instances.formats.document import Document, as_number
from annealab.instances.formats.edges import Edges
from annealab.instances.formats.labels import as_labels

_BATCH = 2**16


class Listing:
    def __init__(self, document: Document) -> None:
        self._document, self._edges = document, Edges(document)
        self._numbers: dict[str, int] = {}  # By first mention.
        self._undeclared: dict[str, int] = {}  # The line of that mention.
        self._ids: list[str] = []
        self._labels: list[str | None] = []
        self._vertex_weights = array("d")
        self._ends, self._weights, self._lines = array("i"), array("d"), array("q")

    def number(self, text: str, line: int) -> float:
        if not math.isfinite(value := as_number(text)) or "_" in text:
            raise self._document.unexpected("a finite number", [text.strip()], line)
        return value

    def vertex(self, name: str, weight: float, line: int, label: str | None = None) -> None:
        if name in self._numbers and self._undeclared.pop(name, None) is None:
            raise self._document.error(f"the vertex {name[:40]!r} is declared twice", line)
        self._numbers.setdefault(name, len(self._numbers))
        self._ids.append(name)
        self._labels.append(label)
        self._vertex_weights.append(weight)

    def edge(self, source: str, target: str, weight: float, line: int) -> None:
        numbers = self._numbers
        for name in (source, target):
            if (number := numbers.get(name)) is None:
                number = numbers[name] = len(numbers)
                self._undeclared[name] = line
            self._ends.append(number)
        self._weights.append(weight)
        self._lines.append(line)
        if len(self._lines) == _BATCH:
            self._flush()

    def graph(self, *, directed: bool) -> Graph:
        """Vertices are called by their labels if each has its own, and else by their ids."""
        for name, line in self._undeclared.items():
            raise self._document.error(f"the vertex {name[:40]!r} is never declared", line)
        self._flush()
        self._edges.renumber(np.argsort([self._numbers[name] for name in self._ids]))
        labels = [label for label in self._labels if label is not None]
        names = labels if len(set(labels)) == len(self._ids) else self._ids
        return self._edges.graph(
            len(names),
            mirrored=directed,
            labels=as_labels(self._document, names),
            weights=self._vertex_weights,
        )

    def _flush(self) -> None:
        pairs = np.array(self._ends, np.int32).reshape(-1, 2)
        self._edges.add(pairs, np.array(self._weights), np.array(self._lines))
        del self._ends[:], self._weights[:], self._lines[:]
