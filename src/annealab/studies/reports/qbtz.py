"""The two QUBOs of the k-colourable subgraph."""

from functools import cache
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from annealab.analysis.statistics import margins
from annealab.analysis.tts import time_to_solution
from annealab.graph import Graph
from annealab.instances import Atlas, Gnp
from annealab.studies.page import Page, published
from annealab.studies.reports import PAPERS
from annealab.studies.reports.shared import arm, count
from annealab.studies.results import load
from annealab.studies.verdicts import Estimate, all_of, fact, mean

_NAMES = {"formulation.c1": "c1", "formulation.c2": "c2", "problem.k": "k", "instance.p": "p"}
_MODELS = {"nonlinear": "N-QUBO", "linear": "L-QUBO", "scaled": "N-QUBO, auto-scaled"}
_DENSITIES, _DRAWS = (0.25, 0.5, 0.75), 100
_GAP = ("minimum_gap", "Minimum gap (GHz)")


def report() -> Page:
    introduction = (
        "The L-QUBO has k(n + m) + n variables, where the paper prints k(n + m + 1). The "
        "N-QUBO sums over unordered pairs of colours, since only then is its threshold c2 = 1."
    )
    page = Page("qbtz", PAPERS["qbtz"], introduction)
    for study, section in (
        ("exactness", _exactness),
        ("gap", _gaps),
        ("embedding", _qubits),
        ("tts", _tts),
    ):
        runs = load(f"qbtz_{study}").rename(columns=_NAMES)
        section(page, runs.assign(model=runs["arm"].map(_MODELS)))
    return page


def _exactness(page: Page, runs: Any) -> None:
    page.section("Theorems 1, 2", "every state of small models", runs)
    runs = runs.assign(
        model=runs["formulation._target_"].str.rpartition(".")[2].str.lower().map(_MODELS),
        exact=np.isclose(runs["raw_value"], runs["reference"]),
    )
    right = runs.groupby(["model", "c1", "c2"])["exact"].agg(count)
    page.table("exactness", right.to_frame("graphs with the right optimum"))
    exact = arm(runs, "exact")["exact"]
    page.verdict(
        "Both QUBOs are exact from c1 = c2 = 1", fact(exact.all()), f"in {count(exact)} cases"
    )
    broken = ~arm(runs, "low_c1", "low_c2").groupby(["model", "arm"])["exact"].all()
    evidence = f"{count(broken)} pairs of a model and a penalty of 0.9 have a counter-example"
    page.verdict("Neither is exact below that", fact(broken.all()), evidence)


def _canonical(graph: Graph) -> int:
    """The same number for all graphs on five vertices that are isomorphic."""
    ends = np.sort(np.array(list(permutations(range(5))))[:, graph.edges()], axis=2)
    return int((1 << (5 * ends[..., 0] + ends[..., 1])).sum(axis=1).min())


@cache
def _random_graphs() -> Any:
    """The place in the atlas of each random graph."""
    places = {_canonical(Atlas(index).load()): index for index in range(19, 53)}
    rows = [
        (p, places[_canonical(Gnp(5, p, seed=s).load())]) for p in _DENSITIES for s in range(_DRAWS)
    ]
    return pd.DataFrame(rows, columns=["p", "instance.index"])


def _in_panels(runs: Any) -> Any:
    panels = [f"k = {k}, p = {p}" for k, p in zip(runs["k"], runs["p"], strict=True)]
    return runs.assign(panel=panels).sort_values(["k", "p"], kind="stable")


def _gaps(page: Page, classes: Any) -> None:
    paper = (
        f"Each point is {_DRAWS} random graphs, whose gaps are those of their isomorphism classes."
    )
    page.section("Figures 1 to 4, Table 1", "minimum gaps", classes, paper)
    runs = _in_panels(_random_graphs().merge(classes, on="instance.index"))
    drawn = runs[(runs["k"] == 1) | (runs["c1"] == runs["c2"])]
    page.plot("gaps", drawn, ("c1", "Penalty c1 (and c2 for k = 2)"), _GAP, "model", "panel")
    page.text(
        "Ranges in this section are the two one-sided 95% bounds on δ, for p = 0.25, 0.5 and 0.75."
    )
    _one_colour(page, runs[runs["k"] == 1], sorted(set(runs["c1"]) - {1}))
    _two_colours(page, runs[runs["k"] == 2])


def _widening(runs: Any, name: str, c1: float, c2: float) -> list[Estimate]:
    """By density, the percent by which the mean gap exceeds the N-QUBO's with penalties of 1."""
    chosen = arm(runs[(runs["c1"] == c1) & (runs["c2"] == c2)], name)
    plain = runs[(runs["c1"] == 1) & (runs["c2"] == 1)]
    plain = arm(plain, "scaled" if name == "scaled" else "nonlinear")
    changes = []
    for p in _DENSITIES:
        gaps, base = (part[part["p"] == p]["minimum_gap"] for part in (chosen, plain))
        if min(len(gaps), len(base)) < 2:
            changes.append(Estimate(np.nan))
        else:
            low, high = margins(gaps, base)
            changes.append(Estimate(100 * (gaps.mean() / base.mean() - 1), 100 * low, 100 * high))
    return changes


def _listed(percents: list[Estimate]) -> str:
    return "; ".join(f"{percent:.1f}%" for percent in percents)


def _one_colour(page: Page, runs: Any, penalties: list[float]) -> None:
    changes = _widening(runs, "linear", 1, 1)
    claim = "Test 28: the L-QUBO's gap is at least 2% below the N-QUBO's"
    page.verdict(claim, all_of(change.at_most(-2) for change in changes), _listed(changes))
    for c1 in penalties:
        changes = _widening(runs, "nonlinear", c1, 1)
        claim = f"Test 29: for k = 1, c1 = {c1:g} widens the gap by less than 1%"
        page.verdict(claim, all_of(change.at_most(1) for change in changes), _listed(changes))


def _two_colours(page: Page, runs: Any) -> None:
    rows, outcomes = [], []
    for printed in published("qbtz_margins").to_dict("records"):
        row = {key: printed[key] for key in ("c1", "c2")}
        for p, change in zip(_DENSITIES, _widening(runs, "nonlinear", **row), strict=True):
            row |= {f"δ at p = {p}": round(change.high, 1), f"published at {p}": printed[str(p)]}
            outcomes.append(change.at_most(printed[str(p)] + 0.5))  # The paper rounds.
        rows.append(row)
    page.text("The least δ, in percent, at which test 30 rejects, for k = 2.")
    page.table("margins", pd.DataFrame(rows))
    tally = ", ".join(f"{outcomes.count(name)} {name}" for name in sorted(set(outcomes)))
    claim = "Test 30: for k = 2, larger penalties widen the gap by no more than the printed δ"
    page.verdict(claim, all_of(outcomes), f"of the {len(outcomes)} cells, {tally}")
    page.text(
        "With the device's auto-scaling, penalties of 5 change the gap for k = 2 by "
        f"{_listed(_widening(runs, 'scaled', 5, 5))}."
    )


def _qubits(page: Page, runs: Any) -> None:
    paper = (
        f"A try stops at {runs['task.seconds'].max():g} s, and a missing point was not found in "
        "time. The paper took ten tries on five graphs, for three densities."
    )
    page.section("Figures 5 to 12", "qubits", runs, paper)
    runs = _in_panels(runs.assign(series=runs["model"] + " on " + runs["task.chip"]))
    page.plot("qubits", runs, ("n", "Vertices"), ("qubits", "Qubits"), "series", "panel", "y")
    failures = runs.pivot_table("failures", ["k", "n"], "series", "sum")
    page.text("Tries that found no embedding.")
    page.table("failures", failures[failures.sum(axis=1) > 0])

    keys = ["k", "p", "n", "task.chip"]
    qubits = runs.groupby([*keys, "instance.seed", "arm"])["qubits"].mean().unstack()
    points = qubits[qubits["nonlinear"].notna()].fillna(np.inf)
    fewer = (points["nonlinear"] - points["linear"]).groupby(keys).mean() < 0
    evidence = f"at {count(fewer)} points where it was embedded"
    page.verdict("The N-QUBO needs fewer qubits at every point", fact(fewer.all()), evidence)
    chips = qubits["nonlinear"].unstack("task.chip").dropna().reset_index()
    largest = chips[chips["n"] == chips["n"].max()]
    share = mean(100 * largest["advantage"] / largest["2000q"])
    claim = "Pegasus needs at most 60% of Chimera's qubits at the largest n"
    page.verdict(
        claim, share.at_most(60), f"{share:.0f}% for the N-QUBO at n = {largest['n'].max()}"
    )


def _slower(runs: Any, key: str, first: Any, second: Any) -> Estimate:
    """The geometric mean of TTS with `first` over TTS with `second`, all else being equal."""
    rest = [k for k in ("n", "p", "instance.seed", "arm", "c1", "solver.chip") if k != key]
    logs = np.log(runs.pivot_table("micros", rest, key))
    ratio = mean(logs[first] - logs[second])
    if ratio.low > -np.inf:
        return Estimate(*np.exp(ratio))
    return Estimate(float(np.exp(ratio.value)))


def _tts(page: Page, runs: Any) -> None:
    paper = (
        "Success is a read whose energy is optimal, with no repair. A run without one counts as "
        "having one, so the curves flatten at the top, and the ratios are understated. The paper "
        "took 1,000 reads, on up to 50 vertices."
    )
    page.section("Figures 13 to 20", "time to solution", runs, paper)
    shares = np.maximum(runs["raw_success_probability"], 1 / runs["solver.num_reads"])
    runs = runs.assign(
        micros=1e6 * np.array(list(map(time_to_solution, runs["seconds_per_read"], shares))),
        series=runs["model"] + " on " + runs["solver.chip"],
        panel=[f"p = {p}, penalty {c:g}" for p, c in zip(runs["p"], runs["c1"], strict=True)],
    )
    page.plot(
        "tts", runs, ("n", "Vertices"), ("micros", "TTS (µs, nominal)"), "series", "panel", "y"
    )
    ratio = _slower(runs, "arm", "linear", "nonlinear")
    page.verdict("The N-QUBO is at least ten times faster", ratio.at_least(10), f"{ratio} times")
    ratio = _slower(runs, "c1", 5, 1)
    page.verdict("Penalty 5 is no faster than 1", ratio.at_least(1), f"{ratio} times the TTS")
    ratio = _slower(runs, "solver.chip", "2000q", "advantage")
    page.verdict("advantage is faster than 2000q", ratio.above(1), f"{ratio} times")
