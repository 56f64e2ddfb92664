"""A graph file as lines of words, with errors that name the file and the line."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from annealab.errors import AnnealabError
from annealab.graph import MAX_VERTICES
from annealab.instances.formats import words as kernels
from annealab.instances.formats.unpack import as_utf8, read_content
from annealab.jit import Array, Floats, Ints, Mask

_log = logging.getLogger(__name__)

MOST_TITLE_LINES = 5
_BLOCK_WORDS = 2**19
_LONGEST_NUMBER = 64
_LONGEST_HEADER = 4096
_LINE = re.compile(rb"[^\n]*\n|[^\n]+")


class Document:
    """A file under the eyes of one reader. `line` is the number of the line that it has read last.

    A reader takes the header from `lines`, and the bulk from `blocks`.
    """

    def __init__(self, path: Path, data: bytes | None = None, *, quiet: bool = False) -> None:
        self.path, self._quiet = path, quiet
        self.data = read_content(path) if data is None else data
        self.legacy = False
        self.rewind()

    @cached_property
    def text(self) -> bytes:
        text, binary, self.legacy = as_utf8(self.data)
        if binary:
            raise self.error("this is neither text, binary DIMACS, nor one gzip, bzip2 or xz file")
        self.data = text
        return text

    def rewind(self) -> None:
        self.line = self._at = 0

    def close(self) -> None:
        """Frees the text, which can be as large as the graph that is about to be built."""
        self.data = self.text = b""
        self.rewind()

    def lines(self, comments: str) -> Iterator[str]:
        """The beginning of each line that is neither blank nor starts with one of `comments`."""
        for found in _LINE.finditer(self.text, self._at):
            self.line, self._at = self.line + 1, found.end()
            start = self.text[found.start() : min(found.end(), found.start() + _LONGEST_HEADER)]
            line = start.decode(errors="replace").rstrip()
            if line and line.lstrip()[0] not in comments:
                yield line

    def skip_to(self, line: int) -> None:
        """Go on after this line."""
        self.rewind()
        for found in islice(_LINE.finditer(self.text), line):
            self.line, self._at = self.line + 1, found.end()

    def line_at(self, byte: int) -> int:
        return self.text.count(b"\n", 0, byte) + 1

    def header(self, comments: str, is_header: Callable[[list[str]], bool]) -> list[str]:
        """The words of the header, which may have a title above it, or else of the first line."""
        for line in islice(self.lines(comments), MOST_TITLE_LINES + 1):
            if is_header(words := line.split()):
                return words
            if not is_title(words):
                break
        self.rewind()
        return next(self.lines(comments), "").split()

    def blocks(
        self, comments: str, delimiter: str | None = None, *, blank: bool = False
    ) -> Iterator["Block"]:
        text, marks = np.frombuffer(self.text, np.uint8), np.zeros(256, bool)
        marks[list(comments.encode())] = True
        at, line, byte = self._at, self.line, ord(delimiter or chr(kernels.WHITESPACE))
        while at < len(text):
            most = min(_BLOCK_WORDS, len(text))
            rows, words, at, line = kernels.split(text, at, line, marks, byte, blank, most)
            if at < 0:
                raise self.error("a quotation mark is not closed where its field ends", line)
            if len(rows) > 1:
                yield Block(self, rows, words)
        self.rewind()

    def error(self, cause: str, line: int | None = None) -> AnnealabError:
        line = self.line if line is None else line
        return AnnealabError(f"{self.path}{f', line {line}' if line else ''}: {cause}.")

    def cut_short(self, cause: str) -> AnnealabError:
        return self.error(cause, self.line_at(len(self.text) - 1))

    def unexpected(self, wanted: str, words: list[str], line: int | None = None) -> AnnealabError:
        return self.error(f"expected {wanted}, found {' '.join(words)[:40]!r}", line)

    def warn(self, message: str) -> None:
        if not self._quiet:
            _log.warning("%s: %s.", self.path.name, message)

    def count(self, word: str) -> int:
        if not is_count(word):
            raise self.unexpected("a whole number", [word])
        return int(word)

    def size(self, word: str) -> int:
        """A number of vertices."""
        if (n := self.count(word)) > MAX_VERTICES:
            raise self.error(f"{n:,} vertices are more than the limit of {MAX_VERTICES:,}")
        return n


class Block:
    """Many lines at once. Words are named by their place in the block, as `firsts` gives it."""

    def __init__(self, document: Document, rows: Ints, words: Ints) -> None:
        self._document, self.lines, self.words = document, rows[:-1, 0], words
        self.firsts, self.widths = rows[:-1, 1], np.diff(rows[:, 1])

    @property
    def bytes(self) -> Array:
        """Not kept, since a reader's last block would then keep the whole text alive."""
        return np.frombuffer(self._document.text, np.uint8)

    def require(self, good: Mask, wanted: str) -> None:
        """`good` has an entry per line."""
        if not good.all():
            row = np.argmin(good)
            words = [self._word(self.firsts[row] + k) for k in range(min(self.widths[row], 20))]
            raise self._document.unexpected(wanted, words, self.lines[row])

    def vertices(self, places: Ints, n: int) -> Ints:
        """The indices of vertices that the file numbers from 1."""
        numbers = self.words[places, 2]
        if len(wrong := places[(numbers < 1) | (numbers > n)]):
            word = self._word(place := wrong.min())
            if re.fullmatch(r"-?[0-9]+", word):
                raise self.error(f"vertex {word[:30]} is outside the range 1 to {n}", place)
            raise self.error(f"expected a whole number, found {word[:40]!r}", place)
        return np.asarray(numbers - 1, np.int32)

    def numbers(self, places: Ints) -> Floats:
        words = self.words.take(places, axis=0)
        values = kernels.short_numbers(self.bytes, words)
        words = words[other := np.isnan(values)]
        width = int(np.clip((words[:, 1] - words[:, 0]).max(initial=1), 1, _LONGEST_NUMBER))
        texts = kernels.padded(self.bytes, words, width).view(f"S{width}").ravel()
        try:
            with np.errstate(over="ignore"):
                values[other] = texts.astype(np.float64)
        except ValueError:
            values[other] = [as_number(text) for text in texts]
        for place in places[~np.isfinite(values)][:1]:
            raise self.error(f"expected a finite number, found {self._word(place)[:40]!r}", place)
        return values

    def texts(self, places: Ints) -> list[str]:
        text, (starts, ends, _) = self._document.text, self.words[places].T.tolist()
        return [text[start:end].decode() for start, end in zip(starts, ends, strict=True)]

    def line(self, places: Any) -> Any:
        return self.lines[np.searchsorted(self.firsts, places, side="right") - 1]

    def error(self, cause: str, place: Any) -> AnnealabError:
        return self._document.error(cause, self.line(place))

    def _word(self, place: Any) -> str:
        start, end, _ = self.words[place]
        return self._document.text[start : min(end, start + 200)].decode(errors="replace")


def as_number(word: str | bytes) -> float:
    with suppress(ValueError):
        return float(word)
    return np.nan


def is_count(word: str) -> bool:
    return word.isascii() and word.isdecimal() and len(word) < 19


def is_title(words: list[str]) -> bool:
    """Words for people: not a line of data, even a damaged one."""
    numeric = [bool(re.match(r"[-+.]?\d", word)) for word in words]
    return (
        not any(numeric[:2])
        or (not numeric[0] and len(words[0]) > 1)
        or (not any(numeric[1:4]) and len(words) > 2)
    )
