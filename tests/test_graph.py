import networkx as nx
import numpy as np
import pytest
from support import adjacency, random_graph

from annealab import AnnealabError, Graph


def test_loops_and_repeats_are_dropped():
    graph = Graph.from_edges(4, [(2, 1), (1, 2), (3, 3), (0, 3)])
    assert graph.edges().tolist() == [[0, 3], [1, 2]]
    assert graph.labels.tolist() == [1, 2, 3, 4]


def test_subgraph_and_complement_agree_with_the_matrix():
    rng = np.random.default_rng(0)
    for _ in range(50):
        graph = random_graph(rng)
        kept, matrix = np.flatnonzero(rng.random(graph.n) < 0.6), adjacency(graph)
        assert (adjacency(graph.subgraph(kept)) == matrix[np.ix_(kept, kept)]).all()
        assert (adjacency(graph.complement()) == 1 - matrix - np.eye(graph.n)).all()


def test_attributes_survive_a_subgraph():
    source = nx.Graph()
    source.add_nodes_from((name, {"weight": i, "pos": (i, -i)}) for i, name in enumerate("abcd"))
    source.add_weighted_edges_from([("a", "b", 5), ("b", "d", -2), ("c", "d", 7)])
    part = Graph.from_networkx(source).subgraph([1, 3])
    assert part.labels.tolist() == ["b", "d"]
    assert part.weights.tolist() == [1, 3]
    assert part.weights_of_edges().tolist() == [-2]
    assert part.positions.tolist() == [[1, -1], [3, -3]]


def test_a_small_piece_of_a_large_graph():
    graph = Graph.from_networkx(nx.path_graph(5000))
    assert graph.subgraph([7, 8, 4000]).edges().tolist() == [[0, 1]]


def test_the_fingerprint_sees_structure_and_weights_only():
    graph = Graph.from_edges(3, [(0, 1), (1, 2)])
    assert graph.fingerprint == Graph.from_edges(3, [(2, 1), (1, 0)], labels="xyz").fingerprint
    others = [
        Graph.from_edges(4, [(0, 1), (1, 2)]),
        Graph.from_edges(3, [(0, 1), (0, 2)]),
        Graph.from_edges(3, [(0, 1), (1, 2)], edge_weights=[1, 2]),
        graph.with_weights([1, 1, 2]),
    ]
    assert len({g.fingerprint for g in [graph, *others]}) == 5


def test_a_graph_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        Graph.from_edges(2, [(0, 1)]).weights[0] = 2


@pytest.mark.parametrize(
    ("edges", "options", "cause"),
    [
        ([(0, 2)], {}, "outside"),
        ([(0, 0.5)], {}, "pairs of vertex indices"),
        ([], {"weights": [1, np.nan]}, "finite"),
        ([], {"labels": "aa"}, "different labels"),
        ([(0, 1), (1, 0)], {"edge_weights": [1, 2]}, "twice"),
    ],
)
def test_bad_input_is_named(edges, options, cause):
    with pytest.raises(AnnealabError, match=cause):
        Graph.from_edges(2, edges, **options)


def test_a_huge_complement_is_refused():
    with pytest.raises(AnnealabError, match="complement"):
        Graph.from_edges(10**6, []).complement()


@pytest.mark.parametrize(("n", "m"), [(2, 9), (7, 60), (300, 200_000), (2**17, 100_000)])
def test_rows_are_sorted_and_without_repeats(n, m):
    pairs = np.random.default_rng(n).integers(n, size=(m, 2))
    graph = Graph.from_edges(n, pairs, edge_weights=pairs.sum(axis=1) + 0.5)
    both = np.concatenate([pairs, pairs[:, ::-1]])
    rows, columns = np.unique(both[both[:, 0] != both[:, 1]], axis=0).T
    assert np.array_equal(graph.degrees, np.bincount(rows, minlength=n))
    assert np.array_equal(graph.indices, columns)
    assert np.array_equal(graph.edge_weights, rows + columns + 0.5)
