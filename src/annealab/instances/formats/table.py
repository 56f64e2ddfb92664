"""The first lines of an edge list, cut into cells by the separator that they use."""

import csv
import re
from itertools import islice
from typing import NamedTuple

import numpy as np

from annealab.instances.formats.document import MOST_TITLE_LINES, Document, as_number

COMMENTS = "#%"
_SAMPLE = 200


class Table(NamedTuple):
    """No `delimiter` means any blanks. The `rows` lack the `margin` of columns that are empty."""

    delimiter: str | None
    margin: int
    rows: list[list[str]]
    lines: list[int]
    quoted: bool


def sample(document: Document) -> Table:
    found = [(document.line, line) for line in islice(document.lines(COMMENTS), _SAMPLE)]
    document.rewind()
    lines = [line for _, line in found]
    delimiter = _delimiter(document, lines)
    cut = {number: cells for number, line in found if (cells := _cells(line, delimiter))}
    margin = min((list(map(bool, cells)).index(True) for cells in cut.values()), default=0)
    rows = [cells[margin:] for cells in cut.values()]
    return Table(delimiter, margin, rows, list(cut), all(line[0] == '"' for line in lines))


def is_number(cell: str) -> bool:
    return bool(np.isfinite(as_number(cell.replace(",", "."))))


def _delimiter(document: Document, lines: list[str]) -> str | None:
    body = lines[min(MOST_TITLE_LINES, len(lines) // 2) :]

    def usual(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in body) > len(body)

    if usual(";"):
        return ";"
    if usual("\t"):
        return None if _tabs_are_blanks(lines, body) else "\t"
    if usual(r"^\s*[^\s,]+ +[^\s,]+ +-?\d+,\d+$"):
        if usual(r"^\s*\d+ +\d+ "):
            return None
        cause = "a comma here could be a decimal one or a separator; use semicolons or tabs"
        raise document.error(cause, 0)
    if usual(r'^"[^"]*" [^\s,]|^[^\s",]+ "[^"]*"( |$)'):
        return " "
    # In a short file, one broken line can be half of the body.
    commas = 2 * sum("," in line for line in lines) > len(lines) and any("," in r for r in body)
    return "," if usual(",") or commas else None


def _tabs_are_blanks(lines: list[str], body: list[str]) -> bool:
    """Tabs that only align words. Otherwise each ends a cell, which may be empty or have spaces."""
    if any(re.search(r"^\s*\d+ +\d+\t|\t\d+ +[-\d.]+$|\s#\s", line) for line in body):
        return True
    if not all("\t" in line for line in body):
        return True
    regular = len({len(line.split()) for line in body}) == 1
    aligned = any("\t\t" in line.strip() for line in lines) or any(line[0] == "\t" for line in body)
    return regular and aligned


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return re.sub(r"(\S\s+\S+)\s+#.*", r"\1", line).split()
    cells = [
        c.strip() for c in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    ]
    while cells and not cells[-1]:
        cells.pop()
    return cells
