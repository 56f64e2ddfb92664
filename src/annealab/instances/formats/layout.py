"""Which lines of an edge list are titles or its header, and which column means what."""

import re
from statistics import mode
from typing import NamedTuple

from annealab.instances.formats.document import MOST_TITLE_LINES, Document, is_count, is_title
from annealab.instances.formats.labels import INTEGER
from annealab.instances.formats.table import Table, is_number

_NOUN = r"(node|vertex|id|name|label)"
_SOURCE = re.compile(rf"(source|src|from|von|start|head|origin|u|i){_NOUN}*|{_NOUN}+(a|from)")
_TARGET = re.compile(
    rf"(target|tgt|dst|dest(ination)?|to|nach|end|tail|v|j){_NOUN}*|{_NOUN}+(b|to)"
)
_WEIGHT = re.compile(r"(edge)?(weights?|w|value|cost|gewicht|poids|peso)")
_MEASURE = re.compile(r".*(distance|length|score|count|strength|capacity)")
_INDEX = re.compile(r"|index|idx|row|nr|no|edge(id)?|unnamed0")
_NO_WEIGHT = re.compile(r"id|key|type|kind|label|year|date|time(stamp)?")

Row = list[str]


class Layout(NamedTuple):
    """The edges follow the line `after`. Without a header, a third column is the weight."""

    after: int = 0
    source: int = 0
    target: int = 1
    weight: int | None = 2
    width: int = 3
    header: tuple[str, ...] = ()


def find_layout(document: Document, table: Table) -> Layout:
    for at in reversed(range(min(len(table.rows), MOST_TITLE_LINES + 1))):
        above, row, body = table.rows[:at], table.rows[at], table.rows[at + 1 :]
        names = {name for cells in body if cells != row for name in cells[:2]}
        # Among named vertices, an edge can pass for a title, but its names come again.
        words = {name for cells in (*above, row) for name in cells[:2] if not is_number(name)}
        if words & names - {""} or not all(len(r) < 2 or is_title(r) for r in above):
            continue
        width = mode(map(len, body)) if body else len(row)
        if len(row) + 1 == width and (table.quoted or row[:2] in (["V1", "V2"], ["X1", "X2"])):
            row = ["", *row]  # R gives its column of row names no name.
        numbered = bool(names) and all(map(is_number, names))
        if _is_header(row, body, names, at == 0) or (
            numbered and len(row) == width and not any(map(is_number, row))
        ):
            return _columns(document, row, body)._replace(after=table.lines[at])
        if numbered and _is_title_above_numbers(document, table, at, width):
            if table.delimiter and len(row) == width and any(map(is_number, row)):
                document.warn(f"line {table.lines[at]} is read as a title, not as an edge")
            return Layout(table.lines[at])
    announced = bool(table.rows) and table.rows[0][0].lower().startswith("sep=")
    return Layout(table.lines[0] if announced else 0)


def _is_header(row: Row, body: list[Row], names: set[str], first: bool) -> bool:
    keys = _keys(row)
    if pair := _named_pair(keys):
        return not any(_is_like(row[column], names) for column in pair)
    if len(row) < 3 or not body:
        return False
    if _INDEX.fullmatch(keys[0]) and all(keys[1:3]) and _counts_rows(body):
        return True
    worded = _WEIGHT.fullmatch(keys[2]) or _MEASURE.fullmatch(keys[2])
    return first and bool(worded) and _is_numeric(body, 2)


def _is_title_above_numbers(document: Document, table: Table, at: int, width: int) -> bool:
    row = table.rows[at]
    if not is_title(row):
        return False
    if len(row) != width or not any(map(is_number, row[:2])) or " " in row[0]:
        return True
    if width > 2 or table.delimiter:
        return not all(map(is_number, row[2:]))
    if not any(map(INTEGER.fullmatch, row)):
        return False
    remedy = "begin a title with #, or put the header 'source target' above an edge"
    raise document.error(f"this could be a title or an edge; {remedy}", table.lines[at])


def _columns(document: Document, header: Row, body: list[Row]) -> Layout:
    keys = _keys(header)
    weights = [i for i, key in enumerate(keys) if _WEIGHT.fullmatch(key)]
    weight = min(weights, key=lambda i: "weight" not in keys[i], default=None)
    free = [i for i in range(len(keys)) if i != weight or len(keys) < 3]
    if len(free) > 2 and not _MEASURE.fullmatch(keys[free[2]]):
        counter = _INDEX.fullmatch(keys[0]) or (keys[0] == "id" and _counts_rows(body))
        free = free[bool(counter) :]
    source, target = _named_pair(keys) or [*free, 1][:2]
    rest = [i for i in free if i not in (source, target) and not _INDEX.fullmatch(keys[i])]
    measures = [i for i in rest if _is_numeric(body, i) and not _NO_WEIGHT.fullmatch(keys[i])]
    if weight is None and len(rest) == len(measures) == 1:
        weight = measures[0]
    elif weight is None and measures:
        document.warn(
            f"the column {header[measures[0]]!r} is not read; call it weight if it is one"
        )
    weight = None if weight in (source, target) else weight
    ends = tuple(header[i] for i in (source, target) if i < len(header))
    return Layout(0, source, target, weight, len(header), ends)


def _keys(row: Row) -> Row:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in row]


def _named_pair(keys: Row) -> tuple[int, int] | None:
    """The columns of an edge's ends: two with usual names, or such as `gene1` and `gene2`."""
    sources, targets = (
        [i for i, key in enumerate(keys) if pattern.fullmatch(key)]
        for pattern in (_SOURCE, _TARGET)
    )
    if sources and targets:
        return sources[0], targets[0]
    for i, key in enumerate(keys):
        if re.fullmatch(r"[a-z]+1", key) and f"{key[:-1]}2" in keys:
            return i, keys.index(f"{key[:-1]}2")
    return None


def _is_like(cell: str, names: set[str]) -> bool:
    """Whether a column's name could as well be a vertex, as `u` beside `w` or `n1` beside `n7`."""
    shape = r"[^\W\d]" if len(cell) == 1 else re.sub(r"\d+", r"\\d+", re.escape(cell))
    return any(re.fullmatch(shape, name) for name in names)


def _counts_rows(body: list[Row]) -> bool:
    numbers = [int(row[0]) for row in body if is_count(row[0])]
    return len(set(numbers)) == len(body)


def _is_numeric(body: list[Row], column: int) -> bool:
    return 2 * sum(is_number(row[column]) for row in body if column < len(row)) >= max(1, len(body))
