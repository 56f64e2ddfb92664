"""From the names that a file gives its vertices to numbers, and to labels."""

import re
from collections.abc import Sequence

import numpy as np

from annealab.instances.formats.document import Block, Document
from annealab.instances.formats.words import number_labels
from annealab.jit import Ints

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


class Labels:
    """Numbers the names in a file by their first appearance."""

    def __init__(self) -> None:
        self._slots: Ints = np.empty((0, 2), np.int64)
        self._known, self._count = np.empty((0, 2), np.int64), 0

    def number(self, block: Block, words: Ints) -> Ints:
        if self._count + len(words) > len(self._known):
            size, old = (
                2 ** ((self._count + len(words)) * 4 // 3).bit_length(),
                self._known[: self._count],
            )
            self._slots = np.full((size, 2), -1, np.int64)
            self._known = np.empty((size * 3 // 4, 2), np.int64)
            number_labels(block.bytes, old, self._slots, self._known, 0)
        table = self._slots, self._known, self._count
        numbers, self._count = number_labels(block.bytes, words, *table)
        return numbers.reshape(-1, 2)

    def names(self, text: bytes, *, quoted: bool, first: int = 0) -> tuple[list[str], Ints]:
        """Each name from the number `first` on, and the byte at which it first appears."""
        starts, ends = self._known[first : self._count].T.copy()
        names = [text[a:b].decode() for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
        if quoted:
            for i in np.flatnonzero(np.frombuffer(text, np.uint8)[starts - 1] == ord('"')).tolist():
                names[i] = names[i].replace('""', '"')
        return names, starts


def as_labels(document: Document, names: Sequence[str]) -> Sequence[int | str]:
    """Integers if all names are written as integers are, and else the names as they are."""
    if all(map(INTEGER.fullmatch, names)):
        return list(map(int, names))
    if document.legacy and not all(map(str.isascii, names)):
        if any("\ufffd" in name for name in names):
            raise document.error("a name is in an unknown encoding; save the file as UTF-8", 0)
        document.warn("the file is not UTF-8, so its names are read as Windows-1252")
    return names
