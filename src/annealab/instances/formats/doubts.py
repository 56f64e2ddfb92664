"""What would read as an edge list without complaint, but hardly as its author meant it."""

import re
from itertools import filterfalse

from annealab.instances.formats.document import Document
from annealab.instances.formats.labels import INTEGER
from annealab.instances.formats.layout import Layout
from annealab.jit import Ints

_SPREADSHEET_ERROR = re.compile(rb"#(N/A|NV\b|(REF|BEZUG|VALUE|WERT|DIV/0|NUM|ZAHL|NULL)!|NAME\?)")
_UNSEEN = "\xa0\u200b\u202f\ufeff"
_MISSING = {"na", "n/a", "<na>", "nan", "null", "none", "-", "?"}


def check_cells(document: Document) -> None:
    if found := _SPREADSHEET_ERROR.search(document.text):
        cause = f"{found[0].decode()} is a spreadsheet's error, not a value"
        raise document.error(cause, document.line_at(found.start()))


def check_names(document: Document, layout: Layout, names: list[str], starts: Ints) -> None:
    """`starts` has the byte at which each name first appears."""

    def line(name: str) -> int:
        return document.line_at(starts[names.index(name)])

    header = layout.header
    repeated = header and all(name in names for name in header) and not header[0].isdecimal()
    if repeated and line(header[0]) == line(header[-1]):
        raise document.error("the header is repeated here", line(header[0]))
    trimmed = {name.strip(_UNSEEN): name for name in names if name.strip(_UNSEEN) != name}
    for twin in sorted(trimmed.keys() & names)[:1]:
        cause = f"{trimmed[twin]!r} and {twin!r} could be one vertex or two; write them alike"
        raise document.error(cause, line(trimmed[twin]))
    if not any(map(str.isdecimal, names)):
        return
    texts = list(filterfalse(INTEGER.fullmatch, names))
    if all(name.lower() in _MISSING for name in texts):
        raise document.error(f"{texts[0]} is a missing value, not a vertex", line(texts[0]))
    twins = {name.removesuffix(".0") for name in texts if name.endswith(".0")}
    for twin in sorted(twins.intersection(names))[:1]:
        cause = f"{twin}.0 and {twin} could be one vertex or two; write them alike"
        raise document.error(cause, line(f"{twin}.0"))
    if len(texts) <= 2 and len(names) > 10:
        document.warn(f"line {line(texts[0])} has the vertex {texts[0][:40]!r} among numbered ones")


def check_comments(document: Document, names: list[str]) -> None:
    """Where names begin with #, a line that begins with one is no comment to its author."""
    for mark in "#%":
        if mark.encode() not in document.text or not any(name[0] == mark for name in names):
            continue
        if found := re.search(rb"(?m)^%s\w" % mark.encode(), document.text):
            cause = (
                f"this could be a comment or an edge; put names that begin with {mark} in quotes"
            )
            raise document.error(cause, document.line_at(found.start()))
