import bz2
import gzip
import lzma
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from annealab import AnnealabError, Graph, read_graph
from annealab.instances.formats import document, unpack

# The path 1–2–3 and the isolated vertex 4.
EXPECTED = Graph.from_edges(4, [(0, 1), (1, 2)])
GOOD = {
    "plain.clq": b"c a path\np edge 4 2\ne 1 2\ne 2 3\n",
    "both_directions.col": b"p col 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2",
    "double_count.clq": b"p edge 4 4\ne 1 2\ne 2 3\n",
    "loop.col": b"p edge 4 3\ne 1 2\ne 2 2\ne 2 3\n",
    "text.clq.b": b"p\tedge\t4\t2\r\n\r\ne\t1\t2\r\ne\t2\t3\r\n",
    "pace.gr": b"p td 4 2\n1 2\n2 3\n",
    "binary.clq.b": b"11\np edge 4 2\n\x00\x80\x40\x00",
    "pattern.mtx": b"%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n1 1\n2 1\n3 2\n",
    "skew.mtx": b"%%MatrixMarket matrix coordinate real skew-symmetric\n4 4 2\n2 1 -.5\n3 2 2\n",
    "blank_last.graph": b"% a path\n4 2\n2\n1 3\n2\n\n",
    "weighted.graph": b"4 2 011\n1 2 1\n1 1 1 3 1\n1 2 1\n1\n",
    "titled.clq": b"My graph, 2024\nP EDGE 4 2\nE 1 2\nE 2 3\n",
    "classic_mac.clq": b"p edge 4 2\re 1 2\re 2 3",
    "ids.gml": b"graph [\n"
    + b"".join(b"node [ id %d ]\n" % v for v in range(1, 5))
    + b"edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ] ]",
    "G0": b"4 2\n1 2 1\n2 3 1\n",
}
BAD = {
    "empty.clq": (b"", "empty"),
    "truncated.clq": (b"p edge 4 3\ne 1 2\n", "ends after 1 of its 3"),
    "out_of_range.clq": (b"p edge 4 1\ne 1 5\n", "line 2: vertex 5 is outside"),
    "weight_is_nan.clq": (b"p edge 2 0\nn 1 nan\n", "line 2: expected a finite number"),
    "huge_header.clq": (b"p edge 1000000000000 0\n", "line 1: .* limit"),
    "short_binary.clq.b": (b"11\np edge 4 2\n\x00\x80", "4 bytes"),
    "web_page.clq": (b"<!DOCTYPE html><html>404</html>", "web page"),
    "not_square.mtx": (b"%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "square"),
    "one_way.graph": (b"3 1\n2\n3\n\n", "line 2: vertex 1 has the neighbour 2, whose"),
    "second_weight.clq": (b"p edge 2 0\nn 1 2\nn 1 3\n", "line 3: .*another weight"),
    "some_weights.edges": (b"a b 1\nb c\n", "line 2: some edges have a weight"),
    "open_quote.csv": (b'a,b\nb,c\n"c,d\nd,e\n', "line 3: a quotation mark"),
    "missing_name.csv": (b"a,b,1\nb,,2\nb,c,1\n", "line 2: expected the names"),
    "infinite_weight.csv": (b"from,to,weight\na,b,1e999\n", "line 2: expected a finite"),
    "underscore.edges": (b"a b 1_0\nb c 1\n", "line 1: expected a finite"),
    "truncated.gz": (gzip.compress(b"p edge 2 1\ne 1 2\n")[:-9], "cut short"),
    "entities.graphml": (
        b'<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "b">]><graphml/>',
        "entities",
    ),
    "unclosed.gml": (b"graph [\nnode [ id 1 ]\n", "line 2: the file ends before"),
    "two_graphs.g6": (b"A_\nA_\n", "one graph, not 2"),
    "pointer.mtx": (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    "counts_above_zero": (b"4 3\n0 1\n1 2\n2 3\n", "put # before"),
    "formula_error.csv": (b"1,2\n#N/A,3\n", "line 2: #N/A"),
    "units_row.csv": (b"from,to,weight\n,,km\na,b,1\n", "line 2"),
    "unclear_comma": (b"a b 1,5\nb c 2,5\n", "decimal one or a separator"),
    "four_columns.edges": (b"a b\nc d e f\n", "line 2"),
}


def read(root, name, data, **options):
    (root / name).write_bytes(data)
    return read_graph(root / name, **options)


@pytest.mark.parametrize("name", GOOD)
def test_every_format_gives_the_same_graph(root, name):
    graph = read(root, name, GOOD[name])
    assert graph.fingerprint == EXPECTED.fingerprint
    assert graph.labels.tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_is_named_with_its_fault(root, name):
    with pytest.raises(AnnealabError, match=f"{name}.*{BAD[name][1]}"):
        read(root, name, BAD[name][0])


def test_weights_are_read(root):
    assert read(root, "a", b"p edge 2 1\nn 2 2.5\ne 1 2\n").weights.tolist() == [1, 2.5]
    assert read(root, "v", b"p edge 2 1\nv 1 5\nv 2 9\ne 1 2\n").weights.tolist() == [5, 9]
    assert read(root, "b", b"2 1 10\n7 2\n8 1\n").weights.tolist() == [7, 8]
    assert read(root, "c", b"3 2\n1 2 -1\n2 3 1\n").weights_of_edges().tolist() == [-1, 1]


def test_edge_lists_keep_their_labels(root):
    assert read(root, "a.txt", b"# ids\n0 10\n10 7\n").labels.tolist() == [0, 7, 10]
    assert read(root, "b.txt", "Zoë 007\n007 7\n".encode()).labels.tolist() == ["007", "7", "Zoë"]
    nx.write_edgelist(nx.petersen_graph(), root / "c.edgelist")
    expected = Graph.from_networkx(nx.petersen_graph())
    assert read_graph(root / "c.edgelist").fingerprint == expected.fingerprint


def test_dropped_edges_are_counted(root, caplog):
    read(root, "a.col", b"p edge 3 4\ne 1 1\ne 1 2\ne 2 1\ne 1 2\n")
    assert "loops: 1; dropped repeated edges: 2" in caplog.text


def test_an_ambiguous_file_needs_its_format_named(root):
    data = b"3 2\n1 2\n2 3\n"
    with pytest.raises(AnnealabError, match="could be gset or edge-list"):
        read(root, "unclear", data)
    assert read(root, "unclear", data, format="gset").m == 2


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}
TABLES = [
    "Zoë,007,0.5\n007,=A1,2\n",
    "source,target,weight\nZoë,007,0.5\n\n007,=A1,2",
    'Friends in 2024;;\n\nFROM;TO;WEIGHT\n"Zoë";007;0,5\n007;=A1;2;\n;;\n',
    "Who,Whom,Weight\nZoë, 007, .5\n007, =A1, 2e0\n",
    ",Source,Target,Type,Weight\n0,Zoë,007,Undirected,0.5\n1,007,=A1,Undirected,2\n",
    "u\tv\tw\nZoë\t007\t0.5\n007\t=A1\t2 \n",
    "Zoë 007 {'weight': 0.5}\n007 =A1 {'weight': 2}\n",
    "from,to,weight\nZoë,007,0.5\n007,=A1,2\n,,\n,,\n",
    "sep=;\nZoë;007;0,5\n007;=A1;2\n",
]


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it(root, way):
    for text in TABLES:
        graph = read(root, "graph", SAVED[way](text))
        assert graph.labels.tolist() == ["007", "=A1", "Zoë"], text
        assert graph.weights_of_edges().tolist() == [2, 0.5], text
    for name in ("plain.clq", "pattern.mtx", "weighted.graph", "G0", "ids.gml"):
        graph = read(root, "graph", SAVED[way](GOOD[name].decode()))
        assert graph.fingerprint == EXPECTED.fingerprint, name


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Person,Friend\n1,2\n2,30\n", [1, 2, 30]),
        (",user1,user2\n0,1,2\n1,2,30\n", [1, 2, 30]),
        ("weight,a,b\n7,1,2\n8,2,30\n", [1, 2, 30]),
        ("A small network\n1 2\n2 30\n", [1, 2, 30]),
        ("1 2 0,5\n2 30 1,5\n", [1, 2, 30]),
        ("u v\nv w\n", ["u", "v", "w"]),
        ('"Lee, A",B\nB,"say ""C"""\n', ["B", "Lee, A", 'say "C"']),
        ("New York\tSan José\nSan José\tRome\n", ["New York", "Rome", "San José"]),
    ],
)
def test_headers_are_told_from_names(root, text, labels):
    graph = read(root, "graph", text.encode())
    assert (graph.labels.tolist(), graph.m) == (labels, 2)


def test_the_size_of_a_block_changes_nothing(root, monkeypatch):
    monkeypatch.setattr(document, "_BLOCK_WORDS", 1)
    for name, data in GOOD.items():
        assert read(root, name, data).fingerprint == EXPECTED.fingerprint
    names = [f"v{i}" for i in range(300)]
    text = "".join(f"{a} {b}\n" for a, b in pairwise(names))
    assert read(root, "path", text.encode()).labels.tolist() == sorted(names)


def test_an_archive_that_unpacks_without_end(root, monkeypatch):
    monkeypatch.setattr(unpack, "_ALWAYS_ALLOWED", 2**20)
    with pytest.raises(AnnealabError, match="unpacks to more than"):
        read(root, "bomb.gz", gzip.compress(b"1 2\n" * 2**21))


def test_a_mutated_file_gives_a_graph_or_our_error(root):
    rng, outcomes = np.random.default_rng(0), set()
    nx.write_graphml(nx.path_graph(3), root / "path")
    samples = [
        *GOOD.values(),
        *(t.encode() for t in TABLES),
        (root / "path").read_bytes(),
        "\n".join(nx.generate_gml(nx.path_graph(3))).encode(),
        b"DQc\n",
    ]
    pieces = [b"", b"\n", b" ", b"-", b"0", b"9" * 30, b'"', b",", b";", b"\xff", b"\0", b"e", b"#"]
    for _ in range(4000):
        data = samples[rng.integers(len(samples))]
        for _ in range(rng.integers(1, 4)):
            at, cut = (
                rng.integers(len(data) + 1),
                rng.choice([0, 1, 2, 9, 999], p=[0.3, 0.4, 0.1, 0.1, 0.1]),
            )
            data = data[:at] + pieces[rng.integers(len(pieces))] + data[at + cut :]
        try:
            outcomes.add(type(read(root, "mutant", data)))
        except AnnealabError as error:
            assert "mutant" in str(error), data
            outcomes.add(AnnealabError)
        except Exception as error:
            pytest.fail(f"{data!r} gave {error!r}")
    assert outcomes == {Graph, AnnealabError}


def test_numbers_are_read_as_python_reads_them(root):
    rng = np.random.default_rng(0)
    values = rng.normal(size=600) * 10.0 ** rng.integers(-30, 30, 600)
    words = [
        format(v, rng.choice([".3f", ".12e", ".14E", ".15e", "", ".0f", "+.2g"])) for v in values
    ]
    words += ["-0", ".5", "5.", "1e5", "123456789012345678", "0.000000000000001"]
    text = "".join(f"long-name-{i:04} long-name-{i + 1:04} {w}\n" for i, w in enumerate(words))
    assert read(root, "a", text.encode()).weights_of_edges().tolist() == list(map(float, words))
