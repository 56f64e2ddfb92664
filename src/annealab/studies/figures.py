"""The two kinds of figure in the reports: curves with intervals, and dots by graph."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from annealab.tracking.palette import BLACK, BLUE, GREEN, GREY, ORANGE, PINK, SKY, VERMILION

_COLOURS = BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, BLACK, GREY
_MARKERS = "osD^vPX*"
# A series that starts with one of these words has that solver's colour in every figure.
_SOLVERS = {
    "sa": BLUE,
    **dict.fromkeys(["emulator", "qpu", "rydberg", "aquila", "device"], VERMILION),
    "best": GREEN,
    "kamis": PINK,
    "sa_clique": ORANGE,
    "luby": ORANGE,
    "windows": SKY,
    "published": BLACK,
    "control": GREY,
}


def _styles(series: list[Any]) -> dict[Any, dict[str, Any]]:
    styles: dict[Any, dict[str, Any]] = {}
    for i, name in enumerate(series):
        colour = _SOLVERS.get(str(name).split()[0].strip(","), _COLOURS[i % len(_COLOURS)])
        repeats = sum(style["color"] == colour for style in styles.values())
        styles[name] = {"color": colour, "marker": _MARKERS[i % len(_MARKERS)], "markersize": 5}
        styles[name] |= {"markerfacecolor": "none", "linestyle": "--"} if repeats else {}
    return styles


def _panels(table: Any, panel: str | None, height: float, **options: Any) -> tuple[Figure, Any]:
    groups = list(table.groupby(panel, sort=False)) if panel else [("", table)]
    columns = 2 if len(groups) == 4 else min(len(groups), 3)
    rows = math.ceil(len(groups) / columns)
    figure = Figure((max(6.4, 3.7 * columns), 0.9 + height * rows), layout="constrained")
    grid = figure.subplots(rows, columns, squeeze=False, **options).ravel()
    for axes, (title, _) in zip(grid, groups, strict=False):
        axes.set_title(str(title), fontsize=10, parse_math=False)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
    for axes in grid[len(groups) :]:
        axes.remove()
    return figure, [(axes, part) for axes, (_, part) in zip(grid, groups, strict=False)]


def _legend(figure: Figure, title: str) -> Figure:
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if len(entries) > 1:
        fitting = int(figure.get_figwidth() / (0.75 + 0.08 * max(map(len, entries))))
        columns = min(len(entries), fitting)
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False
        )
    figure.suptitle(title, fontsize=11)
    return figure


def _errors(line: Any, y: str) -> Any:
    """An unbounded interval gets no bar."""
    return np.nan_to_num(np.abs([line[y] - line["low"], line["high"] - line[y]]), posinf=0)


def _log_x(axes: Any, values: list[float]) -> None:
    """The ticks are the measured values, less those that would crowd their neighbour."""
    ticks, step = values[:1], (values[-1] / values[0]) ** (1 / 12)
    for value in values:
        if value > step * ticks[-1]:
            ticks.append(value)
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"{tick:.3g}" if tick < 100 else f"{tick:,.0f}" for tick in ticks])
    axes.xaxis.set_minor_formatter(NullFormatter())


def curves(table: Any, title: str, x: str, y: str, by: str, panel: str | None, log: str) -> Figure:
    """`table` has the columns `low` and `high` beside `y`. `log` names the logarithmic axes."""
    figure, panels = _panels(table, panel, 2.9)
    styles = _styles(list(dict.fromkeys(table[by])))
    for axes, part in panels:
        for name, line in part.sort_values(x).groupby(by, sort=False):
            errors = _errors(line, y)
            axes.errorbar(line[x], line[y], errors, capsize=3, label=str(name), **styles[name])
        axes.set(xlabel=x, ylabel=y)
        if "y" in log and (part[y] > 0).any():
            axes.set_yscale("log")
        if "x" in log:
            _log_x(axes, sorted(set(part[x])))
    return _legend(figure, title)


def dots(table: Any, title: str, x: str, y: str, by: str, panel: str | None, log: str) -> Figure:
    """One row for each value of `x`, with the series side by side."""
    rows, styles = list(dict.fromkeys(table[x])), _styles(list(dict.fromkeys(table[by])))
    height = 1.1 + len(rows) * (0.12 + 0.04 * len(styles))
    figure, panels = _panels(table, panel, height, sharey=True)
    for axes, part in panels:
        for i, (name, style) in enumerate(styles.items()):
            line = part[part[by] == name]
            shift = 0.7 * ((i + 0.5) / len(styles) - 0.5)
            places = [rows.index(row) + shift for row in line[x]]
            unjoined = style | {"linestyle": ""}
            axes.errorbar(line[y], places, xerr=_errors(line, y), label=str(name), **unjoined)
        axes.set_yticks(range(len(rows)), list(map(str, rows)), parse_math=False)
        axes.set_yticks(np.arange(len(rows)) + 0.5, minor=True)
        axes.grid(False, axis="y")
        axes.grid(True, axis="y", which="minor", alpha=0.25)
        axes.tick_params(axis="y", which="both", length=0)
        axes.set(xlabel=y, ylim=(len(rows) - 0.5, -0.5), xscale="log" if log else "linear")
    return _legend(figure, title)
