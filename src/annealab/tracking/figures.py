"""The figures of a single run, as PNG files in its folder."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from annealab.devices.chips import full_yield
from annealab.files import atomic_write
from annealab.graph import Graph
from annealab.jit import Floats
from annealab.tracking.palette import BLACK, BLUE, FAINT, GREEN, ORANGE, PINK, SKY, VERMILION
from annealab.tracking.run import Run

_CLASSES = VERMILION, GREEN, PINK, ORANGE, BLACK


def draw_figures(run: Run) -> None:
    graph = run.problem.graph
    if run.result.samples is not None:
        _draw(run, "energies", _energies)
    if run.result.tables.get("component_sizes"):
        _draw(run, "component_sizes", _component_sizes)
    for name, plot in (("improvements", _improvements), ("levels", _levels), ("chains", _chains)):
        if run.result.tables.get(name):
            _draw(run, "embedding" if name == "chains" else name, plot)
    legible = graph.n <= (130 if graph.positions is None else 3000) and graph.m <= 12_000
    if run.solved and graph.n and legible:
        _draw(run, "solution", _solution)


def _draw(run: Run, name: str, plot: Callable[[Axes, Run], None]) -> None:
    # Fixed margins, because a layout engine draws each figure twice.
    figure = Figure(figsize=(6.4, 4.8))
    axes = figure.add_axes((0.13, 0.12, 0.83, 0.79))
    axes.spines[["top", "right"]].set_visible(False)
    title = f"{run.problem.name} on {run.instance[:30]} ({run.result.backend})"
    axes.set_title(title, parse_math=False, y=1.02)
    plot(axes, run)
    with atomic_write(run.folder / f"{name}.png") as file:
        figure.savefig(file, format="png", dpi=110, pil_kwargs={"compress_level": 3})


def _energies(axes: Axes, run: Run) -> None:
    samples = run.result.samples
    assert samples is not None
    energies = samples.energies
    spread = energies[-1] - energies[0]
    gaps = np.diff(energies)
    step = gaps[gaps > 1e-9 * abs(energies).max()].min(initial=spread or 1.0)
    # Bins span a whole number of levels, or some would catch more of them than others.
    width = step * max(1, np.ceil(spread / step / 40))
    edges = energies[0] - step / 2 + width * np.arange(int((spread + step / 2) / width) + 2)
    heights = np.histogram(energies, edges, weights=samples.counts)[0]
    axes.bar(edges[:-1] + width / 2, heights, 0.9 * width, color=BLUE)
    axes.set(xlabel="Energy", ylabel="Reads", xlim=(edges[0] - width, edges[-1] + width))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=bool(step == round(step))))
    axes.ticklabel_format(useOffset=False)


def _component_sizes(axes: Axes, run: Run) -> None:
    rows = run.result.tables["component_sizes"]
    sizes, counts = [row["size"] for row in rows], [row["count"] for row in rows]
    axes.vlines(sizes, 0.5, counts, color=BLUE)
    axes.plot(sizes, counts, "o", color=BLUE, markersize=4)
    axes.set(xlabel="Vertices in the component", ylabel="Components of recalculated reads")
    axes.set(yscale="log", ylim=(0.5, 10 * max(counts)), xlim=(0, 1.03 * max(sizes) + 1))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.minorticks_off()


def _improvements(axes: Axes, run: Run) -> None:
    rows, solved = run.result.tables["improvements"], run.solved
    assert solved
    times = [max(row["seconds"], 1e-4) for row in rows]
    values, end = [row["value"] for row in rows], max(solved.metrics["seconds"], times[-1])
    axes.step([*times, end], [*values, values[-1]], where="post", color=BLUE, label="Best so far")
    axes.plot(times, values, "o", color=BLUE, markersize=4)
    if run.best_known is not None:
        axes.axhline(run.best_known, color=VERMILION, linestyle="--", zorder=1, label="Best known")
    axes.set(xlabel="Time (s)", ylabel="Value", xscale="log")
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=run.problem.integral, min_n_ticks=1))
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.legend(frameon=False)


def _levels(axes: Axes, run: Run) -> None:
    rows, metrics = run.result.tables["levels"], run.result.metrics
    s, (*lower, last) = [row["s"] for row in rows], list(rows[0])[1:]
    for name in lower:
        label = "Levels that end in a ground state" if name == lower[0] else None
        axes.plot(s, [row[name] for row in rows], color=FAINT, label=label)
    label = f"Level {metrics['degeneracy']}, the first that ends excited"
    axes.plot(s, [row[last] for row in rows], ".-", color=BLUE, label=label)
    if "minimum_gap" in metrics:
        label = f"Minimum gap, {metrics['minimum_gap']:.3g} GHz"
        axes.vlines(
            metrics["gap_position"], 0, metrics["minimum_gap"], VERMILION, lw=2, label=label
        )
    axes.set(xlabel="Anneal fraction s", ylabel="Energy above the lowest level (GHz)")
    axes.set(xlim=(0, 1), ylim=(0, 1.3 * max(row[last] for row in rows)))
    axes.legend(frameon=False, loc="upper center")


def _chains(axes: Axes, run: Run) -> None:
    import dwave.graphs

    chip = full_yield(run.config["task"]["chip"]).graph
    places = getattr(dwave.graphs, f"{chip.graph['family']}_layout")(chip)
    owner = {row["qubit"]: int(row["variable"]) for row in run.result.tables["chains"]}
    palette, used = (BLUE, *_CLASSES, SKY), list(chip.subgraph(owner).edges)
    for inner, width in ((False, 0.4), (True, 1.8)):
        couplers = [(p, q) for p, q in used if (owner[p] == owner[q]) == inner]
        colours = [palette[owner[p] % len(palette)] if inner else FAINT for p, _ in couplers]
        lines = [(places[p], places[q]) for p, q in couplers]
        axes.add_collection(LineCollection(lines, colors=colours, lw=width))
    x, y = np.array([places[qubit] for qubit in owner]).T
    colours = [palette[variable % len(palette)] for variable in owner.values()]
    axes.scatter(x, y, min(40, 3 + 2000 / len(owner)), colours, zorder=3)
    caption = f"{len(owner):,} qubits of {run.config['task']['chip']}; a chain has one colour"
    axes.text(0.5, -0.06, caption, ha="center", transform=axes.transAxes)
    axes.set_aspect("equal", "datalim")
    axes.set_axis_off()


def _solution(axes: Axes, run: Run) -> None:
    graph, solved = run.problem.graph, run.solved
    assert solved
    classes = solved.solution if run.problem.name == "k_colorable" else [solved.solution]
    class_of = {label: i for i, labels in enumerate(classes) for label in labels}
    colours = np.array([class_of.get(label, -1) for label in graph.labels.tolist()])
    chosen, points, edges = colours >= 0, _layout(graph), graph.edges()
    inside = chosen[edges].sum(axis=1) == (1 if run.problem.name == "max_cut" else 2)
    inside &= len(classes) == 1
    faint = min(1.0, 300 / max(graph.m, 1)) if graph.positions is None else 1.0
    for shown, colour, alpha in ((~inside, FAINT, faint), (inside, VERMILION, 0.5)):
        lines = list(points[edges[shown]])
        axes.add_collection(LineCollection(lines, color=colour, lw=0.6, alpha=alpha))
    size, (x, y) = min(60.0, 3000 / graph.n + 2), points.T
    axes.scatter(x[~chosen], y[~chosen], size / 2, BLUE, zorder=2, label="Other vertices")
    for i in np.unique(colours[chosen]):
        label = f"Solution, value {solved.value:.12g}" if i == colours[chosen].min() else None
        style: Any = {"c": _CLASSES[i % len(_CLASSES)], "marker": "s^Dv"[i % 4], "label": label}
        axes.scatter(x[colours == i], y[colours == i], size, zorder=3, **style)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2, frameon=False)
    axes.set_aspect("equal", "datalim")
    axes.set_axis_off()


def _layout(graph: Graph) -> Floats:
    if graph.positions is not None:
        return graph.positions
    if graph.m > 4 * graph.n:
        angles = np.linspace(0, 2 * np.pi, graph.n, endpoint=False)
        return np.column_stack([np.sin(angles), np.cos(angles)])
    import networkx as nx

    drawn = nx.empty_graph(graph.n)
    drawn.add_edges_from(graph.edges().tolist())
    return np.array(list(nx.spring_layout(drawn, k=1.5 / graph.n**0.5, seed=0).values()))
