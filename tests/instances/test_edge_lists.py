"""Edge lists as spreadsheets, pandas, R and networkx write them."""

import logging

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from annealab import AnnealabError, read_graph

NAMED = {("a", "b"): 1, ("b", "c"): 1}
NUMBERED = {(1, 2): 1, (2, 30): 1}
WEIGHTED = {(1, 2): 0.5, (2, 30): 7}


def edges(root, text):
    (root / "graph").write_text(text, "utf-8")
    graph = read_graph(root / "graph")
    pairs = map(tuple, graph.labels[graph.edges()].tolist())
    return dict(zip(pairs, graph.weights_of_edges().tolist(), strict=True))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,friend,weight\n1,2,0.5\n2,30,7\n", WEIGHTED),
        ("1;2;1.200\n2;30;0.5\n", {(1, 2): 1.2, (2, 30): 0.5}),
        ("1 2 {}\n2 30 {'weight': 7}\n", {(1, 2): 1, (2, 30): 7}),
        ('from,to,note\na,b,"one\ntwo"\nb,c,x\n', NAMED),
        ("id,friend,distance\n1,2,0.5\n2,30,7\n", WEIGHTED),
        ("source,target,distance\n1,2,0.5\n2,30,7\n", WEIGHTED),
        ("Nr;Von;Nach;Gewicht\n1;1;2;0,5\n2;2;30;7\n", WEIGHTED),
        ("Source,Target,Type,Id,Weights\n1,2,U,0,0.5\n2,30,U,1,7\n", WEIGHTED),
        ("source,target,cost,weight\n1,2,9,0.5\n2,30,9,7\n", WEIGHTED),
        (";;;\n;from;to;weight\n;1;2;0,5\n;2;30;7\n", WEIGHTED),
        ('source,target,weight\n1,2,"0,500"\n2,30,7\n', WEIGHTED),
        ("1 2\t0.5\n2 30\t7\n", WEIGHTED),
        ("(1, 2, 0.5)\n(2, 30, 7)\n", WEIGHTED),
        ("edge,a,b\n0,1,2\n1,2,30\n", NUMBERED),
        ("Source,Target,Id\n1,2,0\n2,30,1\n", NUMBERED),
        ("source,target,key\n1,2,0\n2,30,0\n", NUMBERED),
        ('"V1" "V2"\n"1" 1 2\n"2" 2 30\n', NUMBERED),
        ("Instance 3\nsource target\n1 2\n2 30\n", NUMBERED),
        ("My graph, 2024\n1,2\n2,30\n", NUMBERED),
        ("1\t\t2\n2\t30\n", NUMBERED),
        ("\t1\t2\n\t2\t30\n", NUMBERED),
        ("\ufeff1,2\n\ufeff2,30\n", NUMBERED),
        ("#source,target\na,b\nb,c\n", NAMED),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', NAMED),
        (
            "protein1 protein2 combined_score\na b 900\nb c 150\n",
            {("a", "b"): 900, ("b", "c"): 150},
        ),
        ("depot,7,2.5\n7,8,1\n", {("7", "8"): 1, ("7", "depot"): 2.5}),
        ("node1 node2\nnode3 node4\n", {("node1", "node2"): 1, ("node3", "node4"): 1}),
        ("u v\nw x\n", {("u", "v"): 1, ("w", "x"): 1}),
        ('"#python",java\njava,"#c"\n', {("#c", "java"): 1, ("#python", "java"): 1}),
    ],
)
def test_each_column_is_read_as_it_was_meant(root, text, expected):
    assert edges(root, text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from;to;weight\nA;B;1.200\nB;C;950\n", "line 2: this point could be a decimal one"),
        ("from,to\nA,B\nC\nD,E\n", "line 3: expected two vertices"),
        ("from,to\nA,B\nB\xa0,C\n", "line 3: .* could be one vertex or two"),
        ("a\tb\t1\nb\t\t2\nc\td\t1\n", "line 2: expected the names"),
        ('a,b,5\nb,c,"1,200"\n', "line 2: this comma could be a decimal one"),
        ("a;b;1.200\nb;c;2,5\n", "line 2: some weights have a point and others a comma"),
        ("from,to,distance\na,b,NA\nb,c,1\nc,d,2\n", "line 2: expected a finite number"),
        ("depot 9\n9 8\n8 7\n", "line 1: this could be a title or an edge"),
        ("java,#c\n#python,java\n", "line 2: this could be a comment or an edge"),
        ("1;2\n#NV;3\n", "line 2: #NV"),
        ("1,2.0\n2,3.0\n", "line 1: 2.0 and 2 could be one vertex"),
        ("1,2\n2,NA\n", "line 2: NA is a missing value"),
        ("from,to\na,b\nfrom,to\nb,c\n", "line 3: the header is repeated"),
        ("a,b,1\n\nb,c,2\nc,d,2\nb,a,3\n", "line 5: the edge a–b is given twice"),
        ("% sym\n1 2 1 1082008561\n2 3 1 1082123037\n", "line 2: expected two vertices"),
    ],
)
def test_what_is_unclear_is_refused_with_its_line(root, text, cause):
    with pytest.raises(AnnealabError, match=f"graph, {cause}"):
        edges(root, text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("from,to,speed,lanes\n1,2,50,1\n2,30,80,2\n", "the column 'speed' is not read"),
        ("about 1,2\n2,3\n3,4\n4,7\n", "line 1 is read as a title"),
        ("Who,Whom\na,b\nb,c\nc,a\n", "the first line is read as an edge"),
        ("".join(f"{v},{v + 1}\n" for v in range(12)) + "Total,12\n", "line 13 has the vertex"),
    ],
)
def test_what_is_odd_gets_a_warning(root, caplog, text, warning):
    edges(root, text)
    assert warning in caplog.text


def test_a_script_that_sets_up_no_logging_sees_the_warnings(root, monkeypatch, capsys):
    monkeypatch.setattr(logging.getLogger(), "handlers", [])
    edges(root, "1 1\n1 2\n2 30\n7 7\n")
    assert "dropped loops: 2" in capsys.readouterr().err


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("index", [True, False])
def test_what_pandas_writes(root, separator, index):
    table = pd.DataFrame({"source": [1, 2], "target": [2, 30], "weight": [0.5, 7]})
    assert edges(root, table.to_csv(sep=separator, index=index)) == WEIGHTED
    unnamed = pd.DataFrame([[1, 2], [2, 30]]).to_csv(sep=separator, index=index, header=index)
    assert edges(root, unnamed) == NUMBERED


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_what_networkx_writes(root, separator):
    def written(graph):
        return "\n".join(nx.generate_edgelist(graph, separator))

    assert edges(root, written(nx.Graph(list(NUMBERED)))) == NUMBERED
    graph = nx.Graph([(1, 2, {"weight": np.float64(0.5)}), (2, 30, {"weight": 7, "kind": "x"})])
    assert edges(root, written(graph)) == WEIGHTED
