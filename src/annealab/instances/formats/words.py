"""The kernels that cut text into words, so that no Python code runs once per edge."""

# Compiled against simd.py ab6ba12bf114.

import numpy as np

from annealab.jit import Array, Floats, Ints, inlined, kernel
from annealab.simd import prefetch

WHITESPACE = 0
_NEWLINE, _SPACE, _QUOTE, _HASH, _ZERO, _UNDERSCORE = b'\n "#0_'
_PLUS, _MINUS, _POINT, _COMMA, _EXPONENT = b"+-.,e"
_POWERS = np.array([float(10**k) for k in range(23)])  # Those that a float holds exactly.


@inlined
def _is_blank(byte: int, delimiter: int) -> bool:
    return byte <= _SPACE and byte != _NEWLINE and byte != delimiter


@inlined
def _field(text: Array, at: int, delimiter: int) -> tuple[int, int, int]:
    """A field's first and last byte, without quotes and blanks, and where the field ends.

    A quote that is never closed, or has text after it, gives an end of −1.
    """
    size, start = len(text), at
    if delimiter == WHITESPACE:
        while at < size and text[at] > _SPACE:
            at += 1
        return start, at, at
    if at < size and text[at] == _QUOTE:
        at += 1
        while at < size and (text[at] != _QUOTE or (at + 1 < size and text[at + 1] == _QUOTE)):
            at += 2 if text[at] == _QUOTE else 1
        end, at = at, at + 1
        while at < size and _is_blank(text[at], delimiter):
            at += 1
        closed = at == size or (at < size and (text[at] == delimiter or text[at] == _NEWLINE))
        return start + 1, end, at if closed else -1
    while at < size and text[at] != delimiter and text[at] != _NEWLINE:
        at += 1
    end = at
    while end > start and text[end - 1] <= _SPACE:
        end -= 1
    return start, end, at


@kernel
def split(
    text: Array, at: int, line: int, comments: Array, delimiter: int, blank: bool, most: int
) -> tuple[Ints, Ints, int, int]:
    """About `most` words from the byte `at` on, in whole lines. `line` lines came before.

    Returns a row (line, first word) per line and one more to end them, a row (start, end, value if
    it is a plain count or else −1) per word, and the new `at` and `line`. After a bad quote `at`
    is −1.
    """
    rows, words = np.empty((most + 1, 2), np.int64), np.empty((most + 64, 3), np.int64)
    size, count, used = len(text), 0, 0
    while at < size and used < most and count < most:
        line, first, filled, after_delimiter = line + 1, used, used, False
        rows[count, 0], rows[count, 1], comment = line, first, False
        while True:
            while at < size and _is_blank(text[at], delimiter):
                at += 1
            ended = at == size or text[at] == _NEWLINE
            if not ended and used == first:
                comment = comments[text[at]]
            remark = not ended and not delimiter and used > first + 1 and text[at] == _HASH
            if comment or remark or (ended and not after_delimiter):
                break
            start, end, at = _field(text, at, delimiter)
            if at < 0:
                return rows[:0], words[:0], -1, line
            value = 0 if 0 < end - start < 19 else -1
            for byte in text[start:end]:
                digit = int(np.int64(byte)) - _ZERO
                value = 10 * value + digit if value >= 0 and 0 <= digit <= 9 else -1
                line += byte == _NEWLINE
            if used == len(words):
                words = np.concatenate((words, words))
            words[used, 0], words[used, 1], words[used, 2] = start, end, value
            used += 1
            filled = used if end > start else filled
            after_delimiter = at < size and delimiter != WHITESPACE and text[at] == delimiter
            at += after_delimiter
        while at < size and text[at] != _NEWLINE:
            at += 1
        # Spreadsheets pad rows with empty fields.
        at, used = min(at + 1, size), filled
        count += used > first or (blank and not comment)
    rows[count, 0], rows[count, 1] = line, used
    return rows[: count + 1], words[:used], at, line


@kernel
def padded(text: Array, words: Ints, width: int) -> Array:
    """Each word in a row of its own, for NumPy to read as a number. A comma becomes a point."""
    table = np.zeros((len(words), width), np.uint8)
    for i in range(len(words)):
        length = words[i, 1] - words[i, 0]
        for k in range(min(length, width)):
            byte = text[words[i, 0] + k]
            # Python would read 1_000, and an overlong word must not pass as its beginning.
            spoilt = byte == _UNDERSCORE or length > width
            table[i, k] = _HASH if spoilt else _POINT if byte == _COMMA else byte
    return table


@kernel
def short_numbers(text: Array, words: Ints) -> Floats:
    """The value of each decimal number that one exact operation gives, and else NaN."""
    values = np.full(len(words), np.nan)
    for i in range(len(words)):
        at, end = words[i, 0], words[i, 1]
        sign = -1 if at < end and text[at] == _MINUS else 1
        at, mantissa, digits, point = at + (sign < 0), 0, 0, -1
        while at < end and digits < 16:
            if _ZERO <= text[at] <= _ZERO + 9:
                mantissa, digits = 10 * mantissa + int(np.int64(text[at])) - _ZERO, digits + 1
            elif text[at] in (_POINT, _COMMA) and point < 0:
                point = digits
            else:
                break
            at += 1
        power = point - digits if point >= 0 else 0
        if end - at == 4 and text[at] | 32 == _EXPONENT and text[at + 1] in (_PLUS, _MINUS):
            tens, ones = int(np.int64(text[at + 2])) - _ZERO, int(np.int64(text[at + 3])) - _ZERO
            if 0 <= tens <= 9 and 0 <= ones <= 9:
                power, at = power + (10 * tens + ones) * (1 if text[at + 1] == _PLUS else -1), end
        if at == end and 0 < digits < 16 and abs(power) < len(_POWERS):
            scale = _POWERS[abs(power)]
            values[i] = sign * (mantissa * scale if power > 0 else mantissa / scale)
    return values


@kernel
def number_labels(
    text: Array, words: Ints, slots: Ints, known: Ints, count: int
) -> tuple[Ints, int]:
    """Number each word by its first appearance.

    `known` has the start and end of the first `count` labels. `slots` is a hash table of their keys
    and numbers, with room for all the words. A short word is its own key.
    """
    keys, homes = np.empty(len(words), np.int64), np.empty(len(words), np.int64)
    numbers, mask = np.empty(len(words), np.int32), len(slots) - 1
    for i in range(len(words)):
        short, code = words[i, 1] - words[i, 0] < 8, np.uint64(0)
        for at in range(words[i, 0], words[i, 1]):
            code = code * np.uint64(256 if short else 1099511628211) + np.uint64(text[at])
        keys[i] = np.int64(code | np.uint64(not short) << np.uint64(63))
        code = (code ^ code >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15)
        homes[i] = np.int64(code >> np.uint64(32)) & mask
    for i, slot in enumerate(homes):
        prefetch(slots, 2 * homes[min(i + 16, len(homes) - 1)])
        start, end = words[i, 0], words[i, 1]
        while slots[slot, 1] >= 0:
            same, other = slots[slot, 0] == keys[i], slots[slot, 1]
            if same and keys[i] < 0:
                same = known[other, 1] - known[other, 0] == end - start
                for k in range((end - start) * same):
                    same = same and text[start + k] == text[known[other, 0] + k]
            if same:
                break
            slot = (slot + 1) & mask
        if slots[slot, 1] < 0:
            slots[slot, 0], slots[slot, 1] = keys[i], count
            known[count, 0], known[count, 1] = start, end
            count += 1
        numbers[i] = slots[slot, 1]
    return numbers, count


@kernel
def first_marks(text: Array, words: Ints, places: Ints) -> Ints:
    """The first place with a point, with a comma, and with each unlike in 1.200 or 1,200; or −1."""
    first = np.full(4, -1)
    for place in places[::-1]:
        start, end = words[place, 0], words[place, 1]
        start += text[start] == _MINUS
        for at in range(start, end):
            if text[at] == _POINT or text[at] == _COMMA:
                kind = int(text[at] == _COMMA)
                first[kind] = place
                if end - at != 4 or not 0 < at - start < 4 or text[start] == _ZERO:
                    first[2 + kind] = place
    return first
