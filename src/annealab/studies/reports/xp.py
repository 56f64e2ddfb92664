"""Divide and conquer on meshes and grids."""

from typing import Any

import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from annealab.instances import KingsGrid
from annealab.studies.page import Page, published
from annealab.studies.reports import PAPERS
from annealab.studies.reports.shared import arm, by_graph, count, device_name, named
from annealab.studies.results import load
from annealab.studies.verdicts import all_of, along_curve, fact, mean, rank_correlation
from annealab.tracking.palette import BLUE, FAINT

_SHARE = ("share", "Value (% of the optimum)")
_SHAPE = {"instance.rows": "rows", "instance.columns": "columns", "instance.fill": "fill"}
_STAGES = ["separators", "embedding", "sampling", "postprocess"]
_DRAWN = {
    "sa": "sa",
    "guided": "sa, guided",
    "windows": "windows",
    "kamis": "kamis",
    "device": "device",
    "device_descent": "device with descent",
    "luby": "luby",
}
_TABULATED = _DRAWN | {"sa_descent": "sa with descent", "control": "control", "greedy": "greedy"}


def report() -> Page:
    introduction = (
        "`sa` and the device use the paper's method, with the smallest separators. `guided` "
        "separators, which avoid a greedy stable set, and `windows` are ours. The paper's random "
        "weights are not published, so ours differ from them."
    )
    page = Page("xp", PAPERS["xp"], introduction)
    meshes, grids = load("xp_meshes"), load("xp_grids")
    _sizes(page, meshes, grids.rename(columns=_SHAPE))
    _draw_grid(page)
    _limit(page, load("xp_limit"))
    _pieces(page, load("xp_pieces"))
    _meshes(page, meshes.assign(share=100 * meshes["value"] / meshes["best_known"]))
    _time(page, load("xp_time"))
    _grids(page, grids)
    return page


def _sizes(page: Page, meshes: Any, grids: Any) -> None:
    page.section("Tables I, III; Figure 6", "the graphs", arm(meshes, "greedy"))
    suffixes, shape = ("", ", published"), list(_SHAPE.values())
    printed = published("xp_meshes")[["graph", "n", "m"]]
    meshes = meshes[["graph", "n", "m"]].drop_duplicates()
    meshes = meshes.merge(printed, "left", "graph", suffixes=suffixes)
    grids = grids.groupby(shape, as_index=False)[["n", "m"]].mean()
    grids = grids.merge(published("xp_grids"), "left", shape, suffixes=suffixes)
    page.table("mesh_sizes", meshes)
    page.text("A grid's edges depend on which sites are drawn, so ours are a mean.")
    page.table("grid_sizes", grids)
    same = (meshes["n"] == meshes["n, published"]) & (meshes["m"] == meshes["m, published"])
    same = pd.concat([same, grids["n"] == grids["n, published"]])
    claim = "The meshes' sizes and the grids' vertex counts equal the printed ones"
    page.verdict(claim, fact(same.all()), f"for {count(same)} graphs")


def _draw_grid(page: Page) -> None:
    graph = KingsGrid(16, 16, 0.8).load()
    assert graph.positions is not None
    figure = Figure((4.6, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.add_collection(LineCollection(list(graph.positions[graph.edges()]), color=FAINT, lw=0.8))
    axes.plot(*graph.positions.T, "o", color=BLUE, markersize=5)
    axes.set(title="A king's grid with a fill of 0.8", aspect="equal")
    axes.set(xlabel="Column", ylabel="Row", xticks=range(0, 16, 5), yticks=range(0, 16, 5))
    sites = pd.DataFrame(graph.positions, columns=["column", "row"])
    page.figure("grid", figure, "A king's grid with holes", sites)


def _limit(page: Page, runs: Any) -> None:
    page.section("Figure 1", "the size of the pieces", runs, "The paper took 1,000 reads.")
    runs = runs.assign(share=100 * runs["value"] / runs["best_known"])
    limit = "decomposition.limit"
    page.plot("limit", runs, (limit, "Limit (vertices)"), _SHARE, panel="graph", log="x")
    rises = {
        g: along_curve(p[limit], p["value"], rank_correlation) for g, p in runs.groupby("graph")
    }
    evidence = "rank correlation " + "; ".join(f"{r:.2f} on {g}" for g, r in rises.items())
    page.verdict(
        "The weight rises with the limit", all_of(r.above(0) for r in rises.values()), evidence
    )


def _pieces(page: Page, runs: Any) -> None:
    size = runs["n"].max()
    paper = f"A piece has {size} vertices. The paper took 20 calls on pieces of up to 200."
    page.section("Figures 2, 3", "annealing time and penalty", runs, paper)
    runs = runs.assign(p=2 * runs["formulation.beta"].astype(float), solver=device_name(runs))
    times, penalties, time = arm(runs, "time"), arm(runs, "penalty"), "solver.annealing_time"
    axis = (time, "Annealing time (µs)")
    page.plot("time", times, axis, ("raw_mean_energy", "Mean energy"), "solver", "graph", "x")
    page.plot(
        "penalty", penalties, ("p", "Penalty p = 2β"), ("value", "Weight"), "solver", "graph", "x"
    )
    falls = [
        along_curve(p[time], -p["raw_mean_energy"], rank_correlation)
        for _, p in times.groupby("graph")
    ]
    evidence = "rank correlation " + "; ".join(f"{fall:.2f}" for fall in falls)
    claim = "Energy falls with annealing time (on the emulator, by construction)"
    page.verdict(claim, all_of(fall.above(0) for fall in falls), evidence)
    weights = penalties.pivot_table("value", "graph", "p")
    near = weights[2] >= 0.98 * weights.max(axis=1)
    claim = "p = 2 is within 2% of the best penalty on three pieces of four"
    page.verdict(claim, fact(near.mean() >= 0.75), f"on {count(near)}")


def _meshes(page: Page, runs: Any) -> None:
    seconds, tries = runs["solver.seconds"].max(), arm(runs, "luby")["seed"].nunique()
    paper = (
        f"KaMIS has {seconds:g} s, Luby the best of {tries} seeds, and the device "
        f"{len(by_graph(runs, 'device'))} meshes. The paper took 1,000 reads, the best of ten "
        "seeds for both baselines, and all 13 meshes."
    )
    page.section("Figures 4, 5", "the meshes", runs, paper)
    weights = runs["instance.weights"].map({"file": "Without weights", "random": "With weights"})
    runs = runs.assign(weights=weights).sort_values("value")
    runs = runs.drop_duplicates(["graph", "weights", "arm"], keep="last").sort_index()
    page.plot("meshes", named(runs, _DRAWN), ("graph", "Mesh"), _SHARE, "solver", "weights")
    page.text(
        "Percent of the optimum. The control is random states with descent, inside the same "
        "separators."
    )
    shares = named(runs, _TABULATED).groupby(["weights", "solver"], sort=False)["share"]
    page.table("meshes_summary", shares.agg(["count", "mean", "min"]))
    for name in ("sa", "guided", "windows"):
        page.headlines[f"percent_of_optimum_{name}"] = arm(runs, name)["share"].mean()
    _baselines(page, runs[runs["instance.weights"] == "file"])


def _baselines(page: Page, plain: Any) -> None:
    for name in ("sa", "device", "device_descent"):
        own, values = named(plain, {name: _DRAWN[name]}), by_graph(plain, name)
        shares = (100 * values / by_graph(plain, "kamis")).dropna()
        on = own["solver"].iloc[0]
        evidence = f"on {count(shares > 95)}; the least is {shares.min():.1f}% on {shares.idxmin()}"
        claim = f"Without weights, {on} is above 95% of KaMIS on each mesh"
        page.verdict(claim, fact((shares > 95).all()), evidence, own)
        above = values > by_graph(plain, "luby")[values.index]
        claim = f"Without weights, {on} is above Luby on each mesh"
        page.verdict(claim, fact(above.all()), f"on {count(above)}", own)


def _time(page: Page, runs: Any) -> None:
    paper = "An emulator's sampling time says nothing of a QPU's. The paper has all 13 meshes."
    page.section("Table II", "seconds by stage", runs, paper)
    columns = {f"seconds_{stage}": stage for stage in _STAGES}
    table = runs.set_index("graph")[list(columns)].rename(columns=columns)
    largest = table.idxmax(axis=1) == "embedding"
    printed = published("xp_meshes").set_index("graph")[_STAGES]
    page.table("stages", table.round(2).join(printed, rsuffix=", published"))
    claim = "Embedding is the largest part on most meshes"
    page.verdict(claim, fact(largest.mean() > 0.5), f"on {count(largest)}")


def _grids(page: Page, runs: Any) -> None:
    paper = "`rydberg` takes tiles of up to 5 × 5. `sa` takes 16 × 16, as Aquila did."
    page.section("Figure 7", "neutral atoms on grids", runs, paper)
    keys = ["graph", "instance.seed"]
    runs = runs.merge(arm(runs, "kamis")[[*keys, "value"]], on=keys, suffixes=("", "_kamis"))
    runs = runs.assign(share=100 * runs["value"] / runs["value_kamis"])
    series = named(runs.sort_values("graph"), {"device": "device", "sa": "sa", "luby": "luby"})
    page.plot("grids", series, ("graph", "Grid"), ("share", "Value (% of KaMIS)"), "solver")
    device = arm(runs, "device")
    shares = {graph: mean(part["share"]) for graph, part in device.groupby("graph")}
    worst = min(shares, key=lambda graph: shares[graph].value)
    outcome = all_of(share.above(85) for share in shares.values())
    page.verdict(
        "Above 85% of KaMIS on each grid", outcome, f"the least is {shares[worst]:.1f}% on {worst}"
    )
    fills = device.pivot_table(
        "share", ["instance.rows", "instance.columns", "instance.seed"], "instance.fill"
    )
    drop = mean(fills[0.3] - fills[0.8])
    page.verdict(
        "The share is lower at fill 0.8 than at 0.3", drop.above(0), f"by {drop:.1f} points"
    )
