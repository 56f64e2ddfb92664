"""The papers' results beside ours, and the count of the verdicts."""

from typing import Any

import pandas as pd

from annealab.errors import AnnealabError
from annealab.files import project_root
from annealab.studies.page import Page, escape, markdown, published
from annealab.studies.reports import PAPERS
from annealab.studies.reports.shared import arm, count
from annealab.studies.results import load
from annealab.studies.verdicts import FAILS, OUTCOMES


def report() -> Page:
    introduction = "Which of the five papers' claims hold, and how far their methods get."
    page = Page("overview", "Overview", introduction)
    _verdicts(page)
    ours = load("ours")
    _cliques(page, ours[ours["problem._target_"].str.endswith("Clique")])
    _meshes(page, ours[ours["problem._target_"].str.endswith("StableSet")])
    return page


def _verdicts(page: Page) -> None:
    files = {name: project_root() / "reports" / name / "verdicts.csv" for name in PAPERS}
    if not all(file.exists() for file in files.values()):
        raise AnnealabError("The overview needs the five reports; run `dvc repro overview`.")
    tables = {name: pd.read_csv(file) for name, file in files.items()}
    lines = ["| Report | " + " | ".join(OUTCOMES) + " |", "| --- | --- | --- | --- |"]
    for name, table in tables.items():
        counts = (str((table["Verdict"] == outcome).sum()) for outcome in OUTCOMES)
        lines.append(f"| [{escape(PAPERS[name])}]({name}.md) | {' | '.join(counts)} |")
    verdicts = pd.concat([table.assign(Report=name) for name, table in tables.items()])
    page.headlines |= {outcome: (verdicts["Verdict"] == outcome).sum() for outcome in OUTCOMES}
    page.text("\n".join(["## Verdicts", "", *lines]))
    page.text("The claims that fail. One that fails on an emulator may well hold on hardware.")
    failed = verdicts[verdicts["Verdict"] == FAILS]
    page.text(markdown(failed[["Report", "Paper", "Claim", "Evidence", "Back end"]]))


def _beside(table: Any, name: str, runs: Any, keys: list[str]) -> Any:
    """The best run of each graph, and its time."""
    best = runs.sort_values(["value", "seconds"], ascending=[False, True]).drop_duplicates(keys)
    best = best.set_index(keys)
    return table.assign(**{name: best["value"], f"{name}, s": best["seconds"].round(2)})


def _with_best(runs: Any, keys: list[str]) -> Any:
    best = runs.drop_duplicates(keys).set_index(keys)
    found = [round(history[-1][0], 2) for history in best["improvements"]]
    columns = {"optimum": best["best_known"], "best": best["value"], "best, s": found}
    return pd.DataFrame(columns).assign(proved=best["optimal"].map({True: "yes", False: "no"}))


def _published_cliques() -> Any:
    """The largest value that the paper prints for each graph."""
    whole = published("kpp_penalty").groupby("graph")["value"].max()
    parts = published("kpp_partitioning").set_index("graph")
    return pd.concat([whole, parts[["hybrid_value", "partitioned_value"]].max(axis=1)])


def _cliques(page: Page, ours: Any) -> None:
    kamis = load("ours_kamis").query("status == 'finished'")  # Else the answer is not its own.
    note = (
        f"`best` has up to {ours['time_limit'].max():g} s, and its time is that of its last "
        f"improvement. KaMIS has {kamis['solver.seconds'].max():g} s. The paper's method is its "
        "best run in our studies, with `sa` as the sampler."
    )
    page.section("Krpan, Povh and Pucher", "their 40 graphs", ours, note)
    studies = [load(f"kpp_{study}") for study in ("penalty", "large", "partitioning")]
    method = arm(pd.concat(studies), "sa")
    table = _with_best(ours, ["graph"]).assign(published=_published_cliques())
    table = _beside(_beside(table, "paper's method", method, ["graph"]), "kamis", kamis, ["graph"])
    page.table("cliques", table)
    if silent := table["kamis"].isna().sum():
        limit = kamis["time_limit"].max()
        page.text(f"KaMIS gave no answer within {limit:g} s on {silent} graphs.")
    methods = ("published", "paper's method", "kamis", "best")
    reached = {name: table[name] >= table["optimum"] for name in methods}
    tally = "; ".join(f"{name} {count(hit)}" for name, hit in reached.items())
    page.text(f"Optima reached: {tally}.")
    for name in ("published", "best"):
        page.headlines[f"clique_optima_{name}"] = reached[name].sum()


def _meshes(page: Page, ours: Any) -> None:
    note = "The paper shows its values in figures only. Two of the optima are best known values."
    page.section("Xu and Pothen", "the mesh cases", ours, note)
    keys, runs = ["graph", "instance.weights"], load("xp_meshes")
    table = _with_best(ours, keys)
    for name, label in (("sa", "paper's method"), ("windows", "windows"), ("kamis", "kamis")):
        table = _beside(table, label, arm(runs, name), keys)
    page.table("meshes", table.rename_axis(["graph", "weights"]))
    page.headlines["mesh_optima_best"] = (table["best"] >= table["optimum"]).sum()
