import networkx as nx
import numpy as np
import pytest
from support import PACKINGS, assert_optimal, random_cut, random_graph

from annealab import Clique, Context, Graph, KColorable, QuboSolver, StableSet, solve
from annealab.instances import Geometric, Gnp
from annealab.reductions import KCore, Kernel, Probing, RoofDuality, k_core
from annealab.solvers import Exact, Milp


@pytest.mark.parametrize(
    "reduction", [KCore(), KCore("paper"), Kernel(), RoofDuality(), Probing()], ids=repr
)
def test_the_answer_lifts_to_an_optimum(reduction):
    rng = np.random.default_rng(0)
    for seed in range(400):
        graph = random_graph(rng, 6 if seed % 4 == 3 else 11)
        problem = (*PACKINGS, KColorable)[seed % 4](graph)
        assert_optimal(solve(problem, Exact(), reduction=reduction, seed=seed), problem)


@pytest.mark.parametrize("reduction", [RoofDuality(), Probing()], ids=repr)
def test_a_cut_lifts_to_an_optimum(reduction):
    rng = np.random.default_rng(1)
    for _ in range(400):
        assert_optimal(solve(problem := random_cut(rng), Exact(), reduction=reduction), problem)


@pytest.mark.parametrize("weights", [[1], [1, 2, 3], [0.1, 0.2, 0.3, 7.5], [-1, 0, 1, 2, 2**40]])
def test_the_kernel_of_sparse_graphs_with_folds_and_twins(weights):
    """They are too large for its exact rule on small components, and plain branching judges."""
    rng, shrunk = np.random.default_rng(2), 0
    for seed in range(150):
        edges = Gnp(56, degree=rng.uniform(2, 5), seed=seed).load().edges()
        twins = [(56 + u, v) for u, v in edges.tolist() if u < 6] + [(0, 56), (1, 57)]
        graph = Graph.from_edges(62, [*edges.tolist(), *twins], weights=rng.choice(weights, 62))
        reduced = solve(StableSet(graph), Exact(), reduction=Kernel())
        assert reduced.value == pytest.approx(solve(StableSet(graph), Exact()).value, rel=1e-14)
        assert reduced.optimal
        shrunk += reduced.metrics["reduced_vertices"] < 55
    assert shrunk > 100


def test_the_kernel_copes_with_hubs():
    graph = nx.barabasi_albert_graph(1500, 2, seed=0)
    graph.add_edges_from((0, v) for v in range(1, 1500, 2))
    problem = StableSet(Graph.from_networkx(graph).with_weights([900, *[1, 2, 3] * 499, 1, 1]))
    assert solve(problem, Milp(), reduction=Kernel()).value == solve(problem, Milp()).value


@pytest.mark.parametrize("as_bits", [0, 1024])
def test_k_core_is_the_truss(monkeypatch, as_bits):
    monkeypatch.setattr(k_core, "_AS_BITS", as_bits)
    hub = nx.compose(nx.gnp_random_graph(300, 0.03, seed=0), nx.star_graph(299))
    for graph in (Geometric(300, 14).load(), Gnp(60, 0.4).load(), Graph.from_networkx(hub)):
        for size in (3, 5, 7):
            left = KCore().reduce(Clique(graph), Context(0), size).problem.graph
            truss = nx.k_truss(nx.Graph(graph.labels[graph.edges()].tolist()), size + 1)
            assert set(map(frozenset, left.labels[left.edges()])) == set(
                map(frozenset, truss.edges)
            )


def test_k_core_leaves_the_same_with_bits_and_with_sparse_rows(monkeypatch):
    rng, sizes = np.random.default_rng(3), set()
    for seed in range(60):
        graph = Gnp(90, rng.uniform(0.05, 0.5), seed=seed).load()
        graph = graph.with_weights(rng.choice([-1, 0, 1, 2, 3, 5, 30], graph.n))
        to_beat, left = rng.integers(5, 70), []
        for as_bits in (0, 1024):
            monkeypatch.setattr(k_core, "_AS_BITS", as_bits)
            left.append(KCore().reduce(Clique(graph), Context(0), to_beat).problem.graph)
        assert left[0].fingerprint == left[1].fingerprint
        sizes.add(left[0].n)
    assert len(sizes) > 10


def test_under_a_reduction_samples_are_on_the_original_scale_and_there_is_no_tts():
    problem = StableSet(Gnp(200, degree=5, weights="random").load())
    result = solve(problem, QuboSolver(num_reads=50), reduction=Kernel(), reference=1, seed=0)
    assert 0 < result.metrics["variables"] < 200
    assert result.samples.values.max() == result.metrics["raw_value"] == result.value
    assert "tts" not in result.metrics
