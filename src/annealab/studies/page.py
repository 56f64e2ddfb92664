"""One report: Markdown, with a CSV file behind each table and figure, and its verdicts as JSON."""

import json
import math
import re
import shutil
from collections import Counter
from importlib import resources
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from annealab.files import project_root
from annealab.studies import figures
from annealab.studies.verdicts import OUTCOMES, mean

_METHOD = (
    "Each verdict is computed from the results. The thresholds are our reading of the paper's "
    "words. Ranges are 95% intervals, and a verdict is undecided where one straddles its "
    "threshold. A claim about hardware that was tested on an emulator is no evidence about "
    "hardware."
)


def published(name: str) -> Any:
    with resources.files("annealab.studies").joinpath("published", f"{name}.tsv").open() as file:
        return pd.read_csv(file, sep="\t")


class Page:
    def __init__(self, name: str, title: str, introduction: str) -> None:
        self._name, self._folder = name, project_root() / "reports" / name
        self._head, self._body = [f"# {title}", introduction], list[str]()
        self._source, self._backend = "", "classical"
        self._verdicts: list[dict[str, str]] = []
        self._figures: dict[str, Figure] = {}
        self._tables: dict[str, Any] = {}
        self.headlines: dict[str, float] = {}

    def section(self, source: str, title: str, runs: Any, paper: str = "") -> None:
        """`paper` says what the paper used, where the runs can be less than that."""
        self._source, self._backend = source, _backend(runs)
        first = runs.iloc[0]
        facts = [f"{len(runs):,} runs", f"profile `{first['profile']}`"]
        facts.append(f"back end {' and '.join(sorted(set(runs['backend'])))}")
        sampled = runs.reindex(columns=["solver.num_reads", "feasible_fraction"]).dropna()
        if reads := sorted(set(sampled["solver.num_reads"])):
            facts.append(f"{' or '.join(f'{count:,.0f}' for count in reads)} reads")
        if (seeds := max(runs["seed"].nunique(), runs["instance.seed"].nunique())) > 1:
            facts.append(f"{seeds} seeds")
        machine = f"{first['environment.processor']}, {first['environment.platform']}"
        self._body += [
            f"## {source}: {title}",
            f"*{', '.join(facts)}; {machine}. {paper}".strip() + "*",
        ]

    def text(self, text: str) -> None:
        self._body.append(text)

    def table(self, name: str, table: Any, *, shown: bool = True) -> None:
        self._tables[name] = table = table.reset_index(drop=table.index.names == [None])
        link = f"[{name}.csv]({self._name}/{name}.csv)"
        self._body += [markdown(table), f"Data: {link}"] if shown else [f"Every run: {link}"]

    def plot(
        self,
        name: str,
        runs: Any,
        x: tuple[str, str],
        y: tuple[str, str],
        by: str = "arm",
        panel: str | None = None,
        log: str = "",
    ) -> None:
        """The mean of y with its interval. `x` and `y` are each a column and its axis label."""
        keys = [key for key in (panel, by, x[0]) if key]
        rows = [
            (*values, *mean(group[y[0]]), len(group), _backend(group))
            for values, group in runs.dropna(subset=[y[0]]).groupby(keys, sort=False)
        ]
        columns = [*keys[:-1], x[1], y[1], "low", "high", "runs", "backend"]
        table = pd.DataFrame(rows, columns=columns)
        draw = figures.curves if pd.api.types.is_numeric_dtype(runs[x[0]]) else figures.dots
        figure = draw(table, f"{self._source} ({self._backend})", x[1], y[1], by, panel, log)
        self.figure(name, figure, f"{y[1]} by {x[1]}", table)

    def figure(self, name: str, figure: Figure, description: str, table: Any) -> None:
        self._figures[name], self._tables[name] = figure, table
        stem = f"{self._name}/{name}"
        self._body += [f"![{escape(description)}]({stem}.png)", f"Data: [{name}.csv]({stem}.csv)"]

    def verdict(self, claim: str, outcome: str, evidence: str, runs: Any = None) -> None:
        """`runs` are those that the claim rests on, if not all of the section's."""
        backend = self._backend if runs is None else _backend(runs)
        row = {"Paper": self._source, "Claim": claim, "Verdict": outcome, "Evidence": evidence}
        self._verdicts.append(row | {"Back end": backend})

    def write(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        self._folder.mkdir(parents=True)
        if self._verdicts:
            self._tables["verdicts"] = pd.DataFrame(self._verdicts)
            self._head += ["## Verdicts", _METHOD, markdown(self._tables["verdicts"])]
            counts = Counter(row["Verdict"] for row in self._verdicts)
            self.headlines |= {outcome: counts[outcome] for outcome in OUTCOMES}
        for name, table in self._tables.items():
            table = table.replace([math.inf, -math.inf], math.nan).map(_inert)
            table.to_csv(self._folder / f"{name}.csv", index=False, float_format="%.8g")
        for name, figure in self._figures.items():
            figure.savefig(self._folder / f"{name}.png", dpi=110, metadata={"Software": None})
        numbers = {name: round(float(value), 4) for name, value in self.headlines.items()}
        self._folder.with_suffix(".json").write_text(json.dumps(numbers, indent=1) + "\n")
        text = "\n\n".join([*self._head, *self._body]) + "\n"
        self._folder.with_suffix(".md").write_text(text, "utf-8")


def markdown(table: Any) -> str:
    rows = [table.columns, ["---"] * len(table.columns), *table.itertuples(index=False)]
    return "\n".join(f"| {' | '.join(map(_cell, row))} |" for row in rows)


def escape(text: str) -> str:
    """So that a name stays text in Markdown. An underscore inside a word is harmless."""
    return re.sub(r"[\\`*\[\]<>|&!]|\b_|_\b", r"\\\g<0>", " ".join(text.split()))


def _cell(value: Any) -> str:
    if isinstance(value, float):
        if math.isnan(value):
            return "–"
        return f"{value:,.0f}" if value.is_integer() or abs(value) >= 1000 else f"{value:.4g}"
    return escape(str(value))


def _inert(value: Any) -> Any:
    """So that a spreadsheet takes no name for a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value


def _backend(runs: Any) -> str:
    used = set(runs["backend"])
    return next((name for name in ("hardware", "emulated") if name in used), "classical")
