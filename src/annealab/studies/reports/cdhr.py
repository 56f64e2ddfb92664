"""Maximum clique on an annealer, and graph splitting."""

import math
from typing import Any

import numpy as np

from annealab.studies.page import Page
from annealab.studies.reports import PAPERS
from annealab.studies.reports.shared import arm, count, device_name, named
from annealab.studies.results import load
from annealab.studies.verdicts import (
    UNDECIDED,
    all_of,
    along_curve,
    fact,
    mean,
    r_squared,
    rank_correlation,
    slope,
)

_QPU_SECONDS = 0.15  # The paper's time for one call.
_RULES = {"paper": "the paper's k-core rule", "ours": "our k-core rule"}
_CALLS = ("calls", "Solver calls + 1")


def report() -> Page:
    introduction = (
        "We have this paper without the bodies of its tables, so this report "
        "compares with its prose. The samplers have β = 1, and descent and greedy extension as the "
        "control has."
    )
    page, calls = Page("cdhr", PAPERS["cdhr"], introduction), _with_rule(load("cdhr_calls"))
    scaling = _with_rule(load("cdhr_scaling"))
    _solvers(page, load("cdhr_solvers"))
    _chains(page, load("cdhr_chains"))
    _chimera(page, load("cdhr_chimera"))
    _density(page, arm(calls, "density"))
    _size(page, arm(scaling, "size"))
    _families(page, arm(scaling, "family"))
    _generations(page, arm(calls, "generation"))
    return page


def _with_rule(runs: Any) -> Any:
    """Calls count one more, because they are drawn as logarithms and can be none."""
    calls = runs.get("solver_calls", 0 * runs["n"]).fillna(0) + 1
    return runs.assign(rule=runs["reduction.rule"].map(_RULES), calls=calls)


def _solvers(page: Page, runs: Any) -> None:
    page.section("Table 1", "every solver on small random graphs", runs)
    keys = ["instance.p", "instance.seed"]
    runs = runs.merge(arm(runs, "exact")[[*keys, "value"]], on=keys, suffixes=("", "_exact"))
    runs = named(
        runs.assign(found=runs["value"] == runs["value_exact"]), {a: a for a in runs["arm"]}
    )
    table = 1000 * runs.pivot_table("seconds", "solver", "instance.p", "median", sort=False)
    table = table.rename(columns=lambda p: f"ms at p = {p:g}")
    groups = runs.groupby("solver")
    page.table(
        "solvers", table.assign(optimum=groups["found"].agg(count), backend=groups["backend"].max())
    )
    missed = ", ".join(sorted(set(runs[~runs["found"]]["solver"]))) or "none"
    evidence = f"{count(runs['found'])} runs do; solvers that miss one: {missed}"
    page.verdict(
        "All solvers find the optimum, the control too", fact(runs["found"].all()), evidence
    )
    exact = arm(runs, "exact")
    slowest = exact.groupby("instance.p")["seconds"].median().max()
    claim = "An exact solver takes under 1% of the 0.15 s of a QPU call"
    page.verdict(
        claim, fact(slowest < _QPU_SECONDS / 100), f"{1000 * slowest:.2f} ms at most", exact
    )


def _chains(page: Page, runs: Any) -> None:
    page.section("Figure 3", "chain strength", runs)
    key, device = "solver.chain_strength", device_name(runs)
    runs = runs.assign(
        solver=device,
        broken=100 * runs["chain_break_fraction"],
        excess=runs["raw_mean_energy"] + runs["reference"],
    )
    axis = (key, "Chain strength (Ising units)")
    page.plot("breaks", runs, axis, ("broken", "Broken chains (%)"), "solver", log="x")
    excess = ("excess", "Mean energy above the optimum")
    page.plot("quality", runs, axis, excess, "solver", log="x")
    falls = along_curve(runs[key], -runs["broken"], rank_correlation)
    page.verdict("Breaks fall with chain strength", falls.above(0), f"rank correlation {falls:.2f}")
    quality = -runs.pivot_table("excess", "instance.seed", key)
    peak = quality.iloc[:, 1:-1].mean().idxmax()
    leads = [mean(quality[peak] - quality.iloc[:, end]) for end in (0, -1)]
    evidence = (
        f"strength {peak:g} leads the weakest by {leads[0]:.1f} in mean energy, and the "
        f"strongest by {leads[1]:.1f}"
    )
    page.verdict(
        "Quality peaks between the extremes", all_of(lead.above(0) for lead in leads), evidence
    )


def _chimera(page: Page, runs: Any) -> None:
    limits = runs.groupby("arm")["time_limit"].max()
    paper = f"`sa_clique` has {limits['sa_clique']:g} s and `best` {limits['best']:g} s."
    page.section("Figures 4, 5", "graphs that fit the chip", runs, paper)
    keys = ["n", "instance.seed"]
    runs = runs.merge(arm(runs, "device")[[*keys, "value"]], on=keys, suffixes=("", "_device"))
    runs = runs.assign(lead=runs["value"] - runs["value_device"])
    others = named(runs, {name: name for name in ("control", "sa", "sa_clique", "best")})
    lead = ("lead", f"Clique size minus that of the {device_name(runs)}")
    page.plot("chimera", others, ("n", "Vertices"), lead, "solver")

    small = mean(arm(runs[runs["n"] <= 400], "control")["lead"])
    claim = "The control matches the QPU up to 400 vertices"
    page.verdict(claim, small.at_least(0), f"it leads by {small:.1f} vertices")
    large = runs[runs["n"] >= 800]
    leads = {name: mean(arm(large, name)["lead"]) for name in ("control", "sa", "sa_clique")}
    evidence = "; ".join(f"{name} leads by {lead:.1f}" for name, lead in leads.items())
    page.verdict(
        "From 800 vertices the QPU is best", all_of(x.at_most(0) for x in leads.values()), evidence
    )
    _race(page, runs)


def _race(page: Page, runs: Any) -> None:
    racing = arm(runs, "sa_clique", "best")
    matched = [
        min((seconds for seconds, value in history if value >= goal), default=math.nan)
        for history, goal in zip(racing["improvements"], racing["value_device"], strict=True)
    ]
    racing = racing.assign(matched=matched)
    page.text(
        "Seconds until the device's size is matched, beside the paper's 0.15 s for a QPU call."
    )
    table = racing.groupby(["n", "arm"])["matched"].agg(
        runs="size", matched="count", median="median"
    )
    page.table("chimera_times", table)
    last = arm(racing[racing["n"] == racing["n"].max()], "sa_clique")
    speed_up = mean(last["matched"] / _QPU_SECONDS)
    known = "hardware" in set(runs["backend"]) and last["matched"].notna().all()
    evidence = f"{speed_up} times" if known else "only hardware can show it; see the table of times"
    claim = "The QPU is a million times faster than SA-clique at 1,000 vertices"
    page.verdict(claim, speed_up.at_least(1e6) if known else UNDECIDED, evidence)


def _density(page: Page, runs: Any) -> None:
    page.section("Figure 6", "solver calls by density", runs)
    page.plot("density", runs, ("instance.p", "Edge probability"), _CALLS, "rule", log="y")
    paper = runs[runs["reduction.rule"] == "paper"]
    fit = along_curve(paper["instance.p"], np.log(paper["calls"]), r_squared)
    page.verdict("log(calls) is linear in p, with R² ≥ 0.8", fit.at_least(0.8), f"R² = {fit:.2f}")
    densest = runs[runs["instance.p"] == runs["instance.p"].max()]
    for rule, part in densest.groupby("reduction.rule"):
        page.headlines[f"calls_at_highest_density_{rule}"] = part["calls"].mean() - 1


def _size(page: Page, runs: Any) -> None:
    page.section("Figure 7", "time by size", runs, "Two jobs may have run at a time.")
    runs = runs.assign(degree=[f"Degree {degree:g}" for degree in runs["instance.degree"]])
    page.plot("size", runs, ("n", "Vertices"), ("seconds", "Time (s)"), "rule", "degree", "xy")
    for rule, own in runs.groupby("rule", sort=False):
        slopes = {
            degree.lower(): along_curve(np.log(part["n"]), np.log(part["seconds"]), slope)
            for degree, part in own.groupby("degree", sort=False)
        }
        outcome = all_of(estimate.at_most(1.3) for estimate in slopes.values())
        evidence = "; ".join(f"{estimate:.2f} at {degree}" for degree, estimate in slopes.items())
        page.verdict(f"The log-log slope is at most 1.3, with {rule}", outcome, evidence)


def _families(page: Page, runs: Any) -> None:
    page.section(
        "Table 2", "families of graphs", runs, f"A run stops at {runs['time_limit'].max():g} s."
    )
    columns = ["graph", "reduction.rule", "value", "optimal", "calls", "seconds"]
    table = runs.assign(calls=runs["calls"] - 1)[columns]
    page.table("families", table.rename(columns={"reduction.rule": "rule"}))
    paper = runs[runs["reduction.rule"] == "paper"]
    quick = paper["optimal"] & (paper["seconds"] < 1)
    page.verdict("Most graphs take under a second", fact(quick.mean() > 0.5), f"{count(quick)} do")


def _generations(page: Page, runs: Any) -> None:
    page.section("Figure 8", "solver calls by the size of the chip", runs)
    limit = "decomposition.limit"
    page.plot("generations", runs, (limit, "Limit (vertices)"), _CALLS, "rule", log="xy")
    paper = runs[runs["reduction.rule"] == "paper"]
    curve = 2 * np.log2(paper[limit] / paper[limit].min()), np.log(paper["calls"])
    fit, fall = along_curve(*curve, r_squared), along_curve(*curve, slope)
    claim = "log(calls) falls linearly with the chip's generation, with R² ≥ 0.8"
    page.verdict(
        claim, all_of([fit.at_least(0.8), fall.at_most(0)]), f"R² = {fit:.2f}, slope {fall:.2f}"
    )
