"""The exact solver beside its peers, and the clique decompositions.

The part `exact` needs Debian's package cliquer.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median

import networkx as nx
from common import apart, main, one_core, row, table, timed

from annealab import Clique, QuboSolver, solve
from annealab.decompositions import SimpleCoreHalo, Splitting
from annealab.instances import Gnp, Named
from annealab.instances.catalog.groups import PARTITIONED
from annealab.reductions import KCore
from annealab.solvers import Exact

PATIENCE = 60


def networkx_seconds(edges: list[list[int]]) -> float:
    return timed(nx.max_weight_clique, nx.Graph(edges), weight=None)[0]


def cliquer_seconds(graph, folder: str) -> float:
    """Its whole run, less that of a run that only reads the file and finds one vertex."""
    path = Path(folder, "graph.clq")
    lines = (f"e {u} {v}\n" for u, v in graph.edges() + 1)
    path.write_text(f"p edge {graph.n} {graph.m}\n{''.join(lines)}")

    def seconds(*options: str) -> float:
        command = ["cliquer", "-q", "-q", "-u", *options, path]
        return timed(subprocess.run, command, capture_output=True, timeout=PATIENCE)[0]

    try:
        whole = seconds()
    except subprocess.TimeoutExpired:
        return PATIENCE
    if whole < 0.1:
        whole = median(seconds() for _ in range(9))
    return max(whole - min(seconds("-m", "1", "-r", "none") for _ in range(5)), 1e-4)


def exact() -> None:
    table(
        f"Proofs on one core, s (a peer stops at {PATIENCE})",
        "graph",
        "ours",
        "cliquer",
        "networkx",
    )
    rows = []
    with one_core(), tempfile.TemporaryDirectory() as folder:
        for name in PARTITIONED:
            graph = Named(name).load()
            runs = [timed(solve, Clique(graph), Exact()) for _ in range(4)][1:]
            assert all(result.optimal for _, result in runs)
            peer = apart(networkx_seconds, graph.edges().tolist(), timeout=PATIENCE + 2)
            ours, theirs = median(s for s, _ in runs), cliquer_seconds(graph, folder)
            rows.append((ours, theirs, min(peer[0], PATIENCE) if peer else float(PATIENCE)))
            row(name, *rows[-1])
    row("geometric mean", *map(geometric_mean, zip(*rows, strict=True)))


def simple_ch() -> None:
    table("simple_ch around sa", "graph", "value", "best known", "solver calls", "s")
    for name in PARTITIONED:
        source = Named(name)
        graph = source.load()
        result = solve(Clique(graph), SimpleCoreHalo(QuboSolver()), seed=0)
        calls, seconds = result.metrics["solver_calls"], result.metrics["seconds"]
        row(name, result.value, source.best_known(graph)["clique"], calls, seconds)


def split(n: int, p: float, rule: str) -> tuple:
    solver = Splitting(Exact(), reduction=KCore(rule))
    for dense_or_sparse in Gnp(100, 0.5), Gnp(2000, 0.02):
        solve(Clique(dense_or_sparse.load()), solver, seed=0)
    building, graph = timed(Gnp(n, p).load)
    seconds, result = timed(solve, Clique(graph), solver, seed=0)
    assert result.optimal
    return result.value, result.metrics["solver_calls"], building, seconds


def splitting() -> None:
    columns = "graph", "rule", "clique", "solver calls", "generating, s", "solving, s", "MB"
    table("splitting around exact", *columns)
    cases = [(500, 0.4, "paper"), (500, 0.4, "ours"), (20_000, 0.01, "ours")]
    for n, p, rule in [*cases, (10**5, 2e-4, "ours"), (10**6, 2e-5, "ours")]:
        measured, memory = apart(split, n, p, rule)
        row(f"G({n}, {p:g})", rule, *measured, memory)


if __name__ == "__main__":
    main([exact, simple_ch, splitting], sys.argv[1:])
