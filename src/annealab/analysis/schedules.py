"""Annealing schedules A(s) and B(s), in GHz: D-Wave's published ones, or a user's file."""

import io
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from annealab.errors import AnnealabError
from annealab.instances.fetch import fetch
from annealab.instances.formats.unpack import as_utf8, read_content
from annealab.jit import Floats
from annealab.progress import Progress, silent

# D-Wave's terms are non-commercial, so the files are fetched and never shipped.
PUBLISHED = {
    "2000q": (
        "https://raw.githubusercontent.com/federicovisintini/Dwave2000q/"
        "914c73efc8f0258e08f23b38b2f849bddc2bcfcc/09-1216A-A_DW_2000Q_6_annealing_schedule.xls",
        "8834a582e5ce97bb92f56236d05a767a4ede1fc0cc5ddac73c9e9e2463eef4dd",
    ),
    "advantage": (
        "https://raw.githubusercontent.com/dwavesystems/dwave-ocean-sdk/"
        "2a2caf8d900c0538c66a84e4a6885149f45b2727/docs/downloadables/"
        "09-1263A-C_Advantage_system4_annealing_schedule.xlsx",
        "03350bb86bab2f752697e1a8c37f3e4c2100c6596d0f6c6bf8f6d2e3e97de4f1",
    ),
}


class Schedule(NamedTuple):
    s: Floats
    a: Floats
    b: Floats

    def at(self, s: float) -> tuple[float, float]:
        return float(np.interp(s, self.s, self.a)), float(np.interp(s, self.s, self.b))


def fetch_schedule(chip: str, progress: Progress = silent) -> Path:
    url, sha256 = PUBLISHED[chip]
    return fetch(f"schedules/{url.rpartition('/')[2]}", url, sha256, progress)


def read_schedule(path: Path) -> Schedule:
    """The first three columns of a spreadsheet or of text. Titles above them are skipped."""
    table: list[Floats] = []
    for number, row in enumerate(_rows(path), 1):
        place = f"{path}, line {number}"
        if (values := _numbers(row)) is None:
            if table and any(str(cell).strip() for cell in row):
                raise AnnealabError(f"{place}: expected the three numbers s, A and B.")
            continue
        rising = not table or values[0] > table[-1][0]
        if not (np.isfinite(values).all() and rising and values[1:].min() >= 0):
            raise AnnealabError(
                f"{place}: s must rise, and A and B must be finite and not negative."
            )
        table.append(values)
    if len(table) < 2 or abs(table[0][0]) > 1e-6 or abs(table[-1][0] - 1) > 1e-6:
        raise AnnealabError(f"{path}: a schedule needs rows of s, A and B, from s = 0 to s = 1.")
    return Schedule(*np.array(table).T)


def _numbers(row: list[Any]) -> Floats | None:
    try:
        return np.array(row[:3], float).reshape(3)
    except (ValueError, TypeError):
        return None


def _rows(path: Path) -> list[list[Any]]:
    data = read_content(path)
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        lines = as_utf8(data).text.decode().split("\n")
        # Beside semicolons or tabs, a comma is a decimal one.
        lines = [re.sub(r"(?<=\d),(?=\d)", ".", x) if re.search("[;\t]", x) else x for x in lines]
        return [re.findall(r'[^\s,;"]+', line.partition("#")[0]) for line in lines]
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [name for name in book.sheet_names if "schedule" in name.lower()]
        return list(book.get_sheet_by_name((names or book.sheet_names)[0]).to_python())
    except CalamineError:
        raise AnnealabError(f"{path}: the spreadsheet is damaged.") from None
