"""Keeps a separator of thousands from passing for a decimal mark."""

from annealab.instances.formats.document import Block, Document
from annealab.instances.formats.words import first_marks
from annealab.jit import Ints


class DecimalMarks:
    def __init__(self, document: Document) -> None:
        self._document = document
        # The first line with a point, with a comma, and with each where it groups no thousands.
        self._lines = [0, 0, 0, 0]

    def note(self, block: Block, places: Ints) -> None:
        for kind, first in enumerate(first_marks(block.bytes, block.words, places)):
            if first >= 0 and not self._lines[kind]:
                self._lines[kind] = block.line(first)

    def check(self, *, commas_expected: bool) -> None:
        point, comma, decimal_point, decimal_comma = self._lines
        if point and comma:
            cause = "some weights have a point and others a comma; use one decimal mark alone"
            raise self._document.error(cause, max(point, comma))
        if comma and not decimal_comma and not commas_expected:
            cause = "this comma could be a decimal one or group thousands; use a point or nothing"
            raise self._document.error(cause, comma)
        if point and not decimal_point and commas_expected:
            cause = "this point could be a decimal one or group thousands; use a comma or nothing"
            raise self._document.error(cause, point)
