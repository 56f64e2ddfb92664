"""GraphML, GML and graph6, and the formats that are not read."""

import random

import networkx as nx
import pytest

from annealab import AnnealabError, Graph, read_graph
from annealab.instances.formats.listing import Listing


def read(root, text):
    (root / "graph").write_text(text, "utf-8")
    return read_graph(root / "graph")


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="undirected">\n{body}</graph></graphml>'


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_random_graphs_come_back_from_networkx(root, write, seed):
    graph = nx.relabel_nodes(nx.gnp_random_graph(12, 0.4, seed), lambda v: f'<é&"{11 - v}] ')
    nx.set_node_attributes(graph, {v: i - 2.5 for i, v in enumerate(graph) if i % 3}, "weight")
    nx.set_edge_attributes(graph, {e: 10.0**-i for i, e in enumerate(graph.edges)}, "weight")
    write(graph, root / "graph")
    found = read_graph(root / "graph")
    assert found.fingerprint == Graph.from_networkx(graph).fingerprint
    assert found.labels.tolist() == list(graph)


@pytest.mark.parametrize("n", [1, 2, 5, 62, 63, 70])
@pytest.mark.parametrize("header", [True, False])
def test_graph6_comes_back_from_networkx(root, n, header):
    nx.write_graph6(graph := nx.gnp_random_graph(n, 0.5, seed=n), root / "graph", header=header)
    assert read_graph(root / "graph").fingerprint == Graph.from_networkx(graph).fingerprint


@pytest.mark.parametrize(
    "text",
    [
        'Creator "x" graph [ edge [ source 2 target 1 weight 5e-05 ]\n'
        'node [ id 1 label "b" weight 3 graphics [ weight 9 ] ] node [ id 2 label "a" ] ]',
        'GRAPH [ # Edges come last.\nNODE [ ID 1 LABEL "b" WEIGHT 3 ] NODE [ ID 2 LABEL "a" ]\n'
        "EDGE [ WEIGHT 5E-05 TARGET 1 SOURCE 2 ] ]",
        '\n<?xml version="1.0" encoding="UTF-16"?>'
        + graphml(
            '<edge source="a" target="b"/><node id="b"><data key="v">3</data></node><node id="a"/>',
            '<key id="v" for="node" attr.name="Weight"/>'
            '<key id="e" for="edge" attr.name="weight"><default>5e-05</default></key>',
        ),
    ],
)
def test_any_order_and_case(root, text):
    graph = read(root, text)
    assert (graph.labels.tolist(), graph.weights.tolist()) == (["b", "a"], [3, 1])
    assert graph.weights_of_edges().tolist() == [5e-05]


def test_a_value_is_no_weight(root, caplog):
    text = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 4 ] ]"
    assert read(root, text).edge_weights is None
    assert "'value' is not read" in caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (graphml('<node id="a"/>\n<edge source="a" target="b"/>'), "line 3: .*'b' is never"),
        (graphml('<node id="a"/>\n<node id="a"/>'), "line 3: .*declared twice"),
        (graphml('<edge source="a"/>'), "line 2: this <edge> has no target"),
        (graphml("</graph><graph>"), "line 2: a second graph"),
        (graphml('<node id="a"/>')[:-12], "line 2: the XML is damaged or cut short"),
        (
            graphml('<node id="a"><data key="weight">NaN</data></node>', '<key id="weight"/>'),
            "line 2: expected a finite number",
        ),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: .*'2' is never"),
        ("graph [\nnode [ id 1 weight INF ] ]", "line 2: expected a finite number"),
        ("graph [ ]\ngraph [ ]", "line 2: a second graph"),
        (">>graph6<<D?", "line 1: 5 vertices need 3 characters"),
        (">>graph6<<~~~~~~~~", ".*limit"),
        ('<?xml version="1.0"?><gexf></gexf>', "line 1: this is GEXF"),
        ("<h1>Service unavailable</h1>", "line 1: this is a web page"),
        ("404: Not Found", "line 1: this is a server's error"),
        ('*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "line 1: this is Pajek"),
        (":Fa@x^\n", "line 1: this is sparse6"),
        ('{"nodes": [], "links": []}', "line 1: this is JSON"),
        ("graph G {\na -- b\n}", "line 1: this is Graphviz"),
        ("/* Made by\nigraph */\ngraph {\n0 -- 1;\n}", "line 1: this is Graphviz"),
        ("% bip unweighted\n1 1\n1 2\n", "line 1: this is a bipartite graph"),
        ("p hs 3 1\n1 2\n", "line 1: 'p hs' begins a system of sets"),
        ("0 1 1\n1 0 0\n1 0 0\n", "line 1: this looks like a full adjacency matrix"),
    ],
)
def test_a_fault_is_named_with_its_line(root, text, cause):
    with pytest.raises(AnnealabError, match=f"graph(, |: ){cause}"):
        read(root, text)


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.path_graph("abc")])
def test_an_adjacency_matrix_with_names_is_no_edge_list(root, graph, separator, index):
    text = nx.to_pandas_adjacency(graph, dtype=int).to_csv(sep=separator, index=index)
    with pytest.raises(AnnealabError, match="full adjacency matrix"):
        read(root, text)


@pytest.mark.parametrize(
    "text",
    [
        "graph [ node [ id 0 gid 1 ] node [ id 1 isGroup 1 ] ]",
        graphml('<node id="g"><graph><node id="a"/></graph></node>'),
    ],
)
def test_a_group_counts_as_a_vertex_with_a_warning(root, text, caplog):
    assert read(root, text).n == 2
    assert "each group counts as one more vertex" in caplog.text


def outcome(root, text):
    try:
        graph = read(root, text)
    except AnnealabError as error:
        return str(error)
    return graph.fingerprint, graph.labels.tolist()


@pytest.fixture(params=[nx.write_graphml, nx.write_gml])
def long_file(root, request):
    """Vertices and edges in runs of several patterns, with odd ones among them."""
    graph = nx.relabel_nodes(
        nx.gnp_random_graph(90, 0.1, seed=1), lambda v: f"v{v}" + "&" * (v == 7)
    )
    nx.set_node_attributes(graph, {v: i - 2.5 for i, v in enumerate(graph) if i > 40}, "weight")
    edges = list(graph.edges)
    nx.set_edge_attributes(graph, {e: 10.0 ** -(i % 9) for i, e in enumerate(edges[99:])}, "weight")
    nx.set_edge_attributes(graph, {e: f"k{i}" for i, e in enumerate(edges[200:300])}, "kind")
    request.param(graph, root / "graph")
    return graph, (root / "graph").read_text()


def set_pause(monkeypatch, pause):
    for module in "gml", "graphml":
        monkeypatch.setattr(f"annealab.instances.formats.{module}.PAUSE", pause)


def test_runs_spare_the_parser_most_edges(root, long_file, monkeypatch):
    (graph, text), parsed, edge = long_file, [], Listing.edge
    monkeypatch.setattr(Listing, "edge", lambda *given: (parsed.append(given), edge(*given)))
    set_pause(monkeypatch, 0)
    assert outcome(root, text) == (Graph.from_networkx(graph).fingerprint, list(graph))
    assert len(parsed) < len(graph.edges) / 5


def test_runs_give_what_the_parser_alone_gives(root, long_file, monkeypatch):
    rng, text, kinds = random.Random(0), long_file[1], set()
    scraps = ["", "\n", " ", "<!--", "-->", '"', "]", "[", "#", "7", "v", "nan", "_", "&amp;", "é"]
    for _ in range(150):
        at, copied = rng.randrange(len(text)), rng.randrange(len(text))
        scrap = rng.choice([*scraps, text[copied : copied + 200]])
        changed = text[:at] + scrap + text[at + rng.choice([0, 0, 1, 3, len(text)]) :]
        set_pause(monkeypatch, 10**9)
        expected = outcome(root, changed)
        set_pause(monkeypatch, rng.choice([0, 300]))
        found = outcome(root, changed)
        if "finite number" in expected:  # A run gives the line on which the record begins.
            expected, found = expected.split(": ", 1)[1], found.split(": ", 1)[1]
        assert found == expected
        kinds.add(type(found))
    assert kinds == {str, tuple}


def test_edges_in_a_comment_are_no_run(root):
    comment = "<!--" + '<edge source="a" target="b"/>\n' * 1000 + "-->"
    assert read(root, graphml(f'<node id="a"/><node id="b"/>{comment}')).m == 0


def test_a_clash_after_edges_without_weights_names_its_line(root):
    nodes = "".join(f"node [ id {v} ]\n" for v in range(1000))
    edges = "".join(f"edge [ source 0 target {v} ]\n" for v in range(1, 1000))
    with pytest.raises(AnnealabError, match="line 2001: "):
        read(root, f"graph [\n{nodes}{edges}edge [ source 0 target 5 weight 2 ] ]")
