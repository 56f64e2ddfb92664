"""Long runs of vertices or edges that are all written alike, as programs write GraphML and GML.

A format's own parser reads one record. That record is then the pattern for those after it, which
may differ from it in their values alone. Whatever else comes ends the run and goes to the parser.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from annealab.instances.formats.document import Block, Document
from annealab.jit import Array, Ints, Mask, kernel

VALUE = rb"[\w.:+-]++"
"""A value that needs no decoding. The text around it in a record must not look like one."""

PAUSE = 4096
"""The bytes between the end of a run and the next try, so that mixed files are not slowed down."""

_IN_VALUE = np.array([bool(re.fullmatch(VALUE, bytes([byte]))) for byte in range(256)])
_BLOCK_WORDS = 2**18


class Run:
    """The records after `record`, which begins on `line`. Each has a name and a span in `values`.

    Once the blocks are read, `end` is the byte after the run, and `newlines` counts those in it.
    """

    def __init__(
        self,
        document: Document,
        record: re.Match[bytes],
        values: list[tuple[str, tuple[int, int]]],
        line: int,
    ) -> None:
        self._document, self.end, self.newlines = document, record.end(), 0
        self.columns = {name: column for column, (name, _) in enumerate(values)}
        cuts = [record.start(), *(cut for _, span in values for cut in span), record.end()]
        self._between = np.array(list(pairwise(cuts))[::2], np.int64)
        self._height = record[0].count(b"\n")
        self._line = line + self._height

    def blocks(self) -> Iterator[Block]:
        """Each record counts as a line, and its values as the words."""
        text, width = np.frombuffer(self._document.text, np.uint8), len(self._between) - 1
        most = 64  # Short runs must be cheap.
        while True:
            words, self.end = _alike(text, self.end, self._between, _IN_VALUE, most)
            if len(words) == 0:
                return
            records = np.arange(len(words) // width + 1)
            lines = self._line + self.newlines + self._height * records
            self.newlines += self._height * (len(records) - 1)
            yield Block(self._document, np.column_stack((lines, width * records)), words)
            most = min(8 * most, _BLOCK_WORDS // width + 1)


@kernel
def _alike(text: Array, at: int, between: Ints, in_value: Mask, most: int) -> tuple[Ints, int]:
    """The values of up to `most` records from `at` on, as rows of `words.split`, and their end.

    `between` has the spans of the pattern's fixed text, with one value between each two.
    """
    width, size = len(between) - 1, len(text)
    words = np.full((most * width, 3), -1, np.int64)
    for record in range(most):
        here = at
        for piece in range(width + 1):
            start, length = between[piece, 0], between[piece, 1] - between[piece, 0]
            same = here + length <= size
            for k in range(length * same):
                same &= text[np.uint64(here + k)] == text[np.uint64(start + k)]
            here = start = here + length
            if piece < width:
                while here < size and in_value[text[np.uint64(here)]]:
                    here += 1
                words[record * width + piece, 0], words[record * width + piece, 1] = start, here
                same &= here > start
            if not same:
                return words[: record * width], at
        at = here
    return words, at
