"""Vertices and edges that a file declares one by one and in any order, as GraphML and GML do."""

import math
from array import array

import numpy as np

from annealab.graph import Graph
from annealab.instances.formats.document import Block, Document, as_number
from annealab.instances.formats.edges import Edges
from annealab.instances.formats.labels import Labels, as_labels
from annealab.instances.formats.runs import Run
from annealab.jit import Floats, Ints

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
        self._weighted = self.grouped = False
        # The names at the ends of edges in runs, and their numbers here.
        self._in_runs, self._run_numbers = Labels(), array("i")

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
        self._ends.extend((self._mention(source, line), self._mention(target, line)))
        self._weights.append(weight)
        self._lines.append(line)
        if len(self._lines) == _BATCH:
            self._flush()

    def extend(self, kind: str, run: Run, default_weight: float) -> None:
        """Adds a run of records of the kind `node` or `edge`."""
        for block in run.blocks():
            places = {name: block.firsts + column for name, column in run.columns.items()}
            weights = np.full(len(block.lines), default_weight)
            if "weight" in places:
                weights = block.numbers(places["weight"])
            if kind == "edge":
                ends = np.column_stack((places["source"], places["target"])).ravel()
                self._flush()
                self._add(self._number_ends(block, ends), weights, block.lines)
                continue
            names = block.texts(places["id"])
            labels = block.texts(places["label"]) if "label" in places else [None] * len(names)
            for vertex in zip(names, weights.tolist(), block.lines.tolist(), labels, strict=True):
                self.vertex(*vertex)

    def graph(self, *, directed: bool) -> Graph:
        """Vertices are called by their labels if each has its own, and else by their ids."""
        for name, line in self._undeclared.items():
            raise self._document.error(f"the vertex {name[:40]!r} is never declared", line)
        if self.grouped:
            self._document.warn("each group counts as one more vertex; ungroup those that are none")
        self._flush()
        self._document.close()
        self._in_runs = Labels()
        self._edges.renumber(np.argsort([self._numbers[name] for name in self._ids]))
        labels = [label for label in self._labels if label is not None]
        names = labels if len(set(labels)) == len(self._ids) else self._ids
        return self._edges.graph(
            len(names),
            mirrored=directed,
            labels=as_labels(self._document, names),
            weights=self._vertex_weights,
        )

    def _mention(self, name: str, line: int) -> int:
        if (number := self._numbers.get(name)) is None:
            number = self._numbers[name] = len(self._numbers)
            self._undeclared[name] = line
        return number

    def _number_ends(self, block: Block, places: Ints) -> Ints:
        pairs = self._in_runs.number(block, block.words.take(places, axis=0))
        met = len(self._run_numbers)
        names, starts = self._in_runs.names(self._document.text, quoted=False, first=met)
        lines = block.line(np.searchsorted(block.words[:, 0], starts))
        self._run_numbers.extend(map(self._mention, names, lines.tolist()))
        return np.frombuffer(self._run_numbers, np.int32).take(pairs)

    def _flush(self) -> None:
        pairs = np.array(self._ends, np.int32).reshape(-1, 2)
        self._add(pairs, np.array(self._weights), np.array(self._lines))
        del self._ends[:], self._weights[:], self._lines[:]

    def _add(self, pairs: Ints, weights: Floats, lines: Ints) -> None:
        self._weighted |= bool((weights != 1).any())
        self._edges.add(pairs, weights if self._weighted else None, lines)
