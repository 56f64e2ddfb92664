"""From a file on disk to its content: unpacked within a limit, and as UTF-8 if it is text."""

import bz2
import codecs
import gzip
import io
import lzma
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from annealab.errors import AnnealabError

MAX_BYTES = 4 * 2**30
# Graphs pack to a twentieth at best. Past this ratio, an archive gets a much lower limit.
_PLAUSIBLE_RATIO, _ALWAYS_ALLOWED = 200, 256 * 2**20
_OPENERS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
}
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}


def check_unpacked_size(path: Path, size: int) -> None:
    limit = min(MAX_BYTES, max(_ALWAYS_ALLOWED, _PLAUSIBLE_RATIO * path.stat().st_size))
    if size > limit:
        raise AnnealabError(
            f"{path} unpacks to more than the limit of {limit // 2**20:,} MB for a file of its "
            "size; if it really is a graph, unpack it first."
        )


def read_content(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise AnnealabError(f"{path} is larger than the limit of {MAX_BYTES // 2**30} GB.")
        if path.is_char_device():
            raise AnnealabError(f"{path} is a device, not a graph file.")
        data = path.read_bytes()
    except OSError as error:
        raise AnnealabError(f"Cannot read {path}: {error.strerror}.") from None
    for magic, opener in _OPENERS.items():
        if data.startswith(magic):
            return _unpack(path, opener, data)
    return data


def _unpack(path: Path, opener: Callable[[Any], Any], data: bytes) -> bytes:
    try:
        # The first pass keeps nothing, so that a refusal comes before the memory is taken.
        size = 0
        with opener(io.BytesIO(data)) as stream:
            while chunk := stream.read(2**22):
                check_unpacked_size(path, size := size + len(chunk))
        with opener(io.BytesIO(data)) as stream:
            return bytes(stream.read(size))
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        raise AnnealabError(
            f"{path}: the archive is damaged or cut short; fetch it again."
        ) from None


class Text(NamedTuple):
    """`text` is empty for `binary` content. `legacy` text was taken as Windows-1252."""

    text: bytes
    binary: bool = False
    legacy: bool = False


def as_utf8(data: bytes) -> Text:
    """Text in any usual encoding, as UTF-8 with plain line ends and no byte-order mark."""
    encoding = next((name for marks, name in _MARKS.items() if data.startswith(marks)), None)
    if encoding is None and data[:4].count(0) == 2 and data[0] != data[1]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    legacy = False
    if encoding or not data.isascii():
        try:
            # Files that were joined have a mark where each began.
            data = data.decode(encoding or "utf-8-sig").replace("\n\ufeff", "\n").encode()
        except UnicodeError:
            if encoding:
                return Text(b"", binary=True)
            data, legacy = data.decode("cp1252", "replace").encode(), True
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return Text(b"", binary=True) if b"\0" in data else Text(data, legacy=legacy)
