"""Reading ten million edges in each text format."""

import sys
import tempfile
from itertools import chain
from pathlib import Path

from common import apart, main, row, table, timed

from annealab import read_graph
from annealab.instances import Gnp


def read(path: Path, small: Path) -> tuple:
    read_graph(small)
    seconds, graph = timed(read_graph, path)
    return graph.m, seconds


def texts(graph):
    n, m, edges = graph.n, graph.m, (graph.edges() + 1).tolist()
    yield "DIMACS", f"p edge {n} {m}\n", (f"e {u} {v}\n" for u, v in edges)
    banner = f"%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n"
    yield "Matrix Market, real", banner, (f"{v} {u} {u / v:.12e}\n" for u, v in edges)
    rows = (" ".join(map(str, (graph.neighbours(v) + 1).tolist())) + "\n" for v in range(n))
    yield "METIS", f"{n} {m}\n", rows
    yield "Gset", f"{n} {m}\n", (f"{u} {v} {u % 2 * 2 - 1}\n" for u, v in edges)
    yield "edge list", "", (f"{u} {v}\n" for u, v in edges)
    yield "CSV, named, weighted", "from,to,weight\n", (f"v{u},v{v},{u % 9}.5\n" for u, v in edges)
    nodes = "".join(f"node [ id {v} ]\n" for v in range(1, n + 1))
    lines = (f"edge [ source {u} target {v} ]\n" for u, v in edges)
    yield "GML", f"graph [\n{nodes}", chain(lines, ["]"])
    nodes = "".join(f'<node id="{v}"/>\n' for v in range(1, n + 1))
    lines = (f'<edge source="{u}" target="{v}"/>\n' for u, v in edges)
    yield "GraphML", f"<graphml><graph>\n{nodes}", chain(lines, ["</graph></graphml>"])


def formats() -> None:
    table("A million vertices", "format", "file, MB", "edges", "s", "MB")
    large, small = texts(Gnp(10**6, degree=20).load()), texts(Gnp(200, 0.5).load())
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "large"), Path(folder, "small")
        for pair in zip(large, small, strict=True):
            for path, (_, header, lines) in zip(paths, pair, strict=True):
                path.write_text(header + "".join(lines))
            measured, memory = apart(read, *paths)
            row(pair[0][0], paths[0].stat().st_size / 1e6, *measured, memory)


if __name__ == "__main__":
    main([formats], sys.argv[1:])
