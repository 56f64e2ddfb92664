import csv
from pathlib import Path

import dimod
import networkx as nx
import numpy as np
import pytest
from scipy import stats

from annealab import AnnealabError, Context, KColorable, StableSet
from annealab.analysis.gap import lowest_levels
from annealab.analysis.schedules import Schedule, fetch_schedule, read_schedule
from annealab.analysis.statistics import bootstrap_interval, margins
from annealab.formulations import Linear, Nonlinear
from annealab.tasks import Embedding, Gap

# From an independent dense diagonalisation on a fine grid.
TABLE = Path(__file__).with_name("minimum_gap.tsv").read_text().splitlines()
GRAPHS = {"path5": nx.path_graph(5), "cycle5": nx.cycle_graph(5), "star5": nx.star_graph(4)}
GRAPHS["complete5"] = nx.complete_graph(5)
LINE = Schedule(*np.array([[0.0, 1], [8, 0], [0, 6]]))


def test_the_gaps_of_the_table(mirror):
    for row in csv.DictReader(TABLE, delimiter="\t"):
        kind = {"linear": Linear, "nonlinear": Nonlinear}[row["formulation"]]
        task = Gap(formulation=kind(float(row["c1"]), float(row["c2"] or 1)))
        metrics = task.run(KColorable(GRAPHS[row["graph"]], int(row["k"])), Context(0)).metrics
        assert metrics["minimum_gap"] == pytest.approx(float(row["minimum_gap"]), rel=0.01), row
        assert metrics["gap_position"] == pytest.approx(float(row["gap_position"]), abs=0.01), row


@pytest.mark.parametrize("qubits", [1, 11])
def test_free_qubits_have_the_closed_form(qubits):
    """The gap is √(A² + (B/2)²), and with many qubits that level is many times repeated."""
    bqm = dimod.BQM(dict.fromkeys(range(qubits), -1), {}, 0, "BINARY")
    levels = lowest_levels(bqm, LINE, Context(0)).levels
    for s, values in levels.items():
        assert values[1] == pytest.approx(np.hypot(8 * (1 - s), 3 * s), rel=1e-3)
    assert min(values[1] for values in levels.values()) == pytest.approx(
        24 / np.hypot(8, 3), rel=1e-3
    )


def test_auto_scaling_takes_back_a_large_penalty(mirror):
    def gap(penalty, auto_scale):
        task = Gap(formulation=Nonlinear(penalty), auto_scale=auto_scale, chip="advantage")
        return task.run(StableSet(nx.path_graph(5)), Context(0)).metrics["minimum_gap"]

    assert gap(20, False) > gap(2, False)
    assert gap(20, True) < gap(2, True)


def test_the_spreadsheet_equals_its_text(mirror):
    text = read_schedule(mirror / "schedules" / "2000q.tsv")
    np.testing.assert_allclose(read_schedule(fetch_schedule("2000q")), text)


def test_a_schedule_of_ones_own(root):
    (path := root / "own.csv").write_text("My chip\ns;A;B\n0;8,0;0\n\n1;0;6,0\n", "utf-16")
    np.testing.assert_array_equal(read_schedule(path), LINE)
    bad = {
        "0 1 0\n0 0 1": "line 2: s must rise",
        "0 1 0\n.5 x 1": "line 2",
        "0 1 0\n.5 1 1": "s = 1",
    }
    for text, cause in bad.items():
        path.write_text(text)
        with pytest.raises(AnnealabError, match=cause):
            read_schedule(path)


def test_embedding_tries_and_their_failures():
    metrics = Embedding(chip="2x", tries=2).run(StableSet(nx.complete_graph(5)), Context(0)).metrics
    assert (metrics["failures"], 8 <= metrics["qubits"] <= 12) == (0, True)
    failed = Embedding(chip="2x", tries=2).run(StableSet(nx.complete_graph(90)), Context(0)).metrics
    assert (failed["failures"], "qubits" in failed) == (2, False)


def test_a_margin_is_where_the_one_sided_test_begins_to_reject():
    rng = np.random.default_rng(0)
    values, baseline = rng.normal(11, 1, 100), rng.normal(10, 2, 100)
    for delta, side in zip(margins(values, baseline), ("greater", "less"), strict=True):
        shifted = baseline + delta * baseline.mean()
        test = stats.ttest_ind(values, shifted, equal_var=False, alternative=side)
        assert test.pvalue == pytest.approx(0.05)
    normal = values.mean() + np.array([-1.96, 1.96]) * stats.sem(values)
    assert bootstrap_interval(values) == pytest.approx(normal, abs=0.03)
