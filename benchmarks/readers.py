"""Reading ten million edges in each text format."""

import sys
import tempfile
from itertools import chain
from pathlib import Path

import numpy as np
from common import apart, main, row, table, timed

from annealab import read_graph
from annealab.instances import Gnp


def read(path: Path, small: Path) -> tuple:
    read_graph(small)
    seconds, graph = timed(read_graph, path)
    return graph.m, seconds


def graph6(graph) -> str:
    u, v = np.sort(graph.edges().astype(np.int64)).T
    bits = np.zeros((-(-graph.n * (graph.n - 1) // 12), 6), np.uint8)
    bits.flat[v * (v - 1) // 2 + u] = 1
    size = "~" + "".join(chr(63 + (graph.n >> shift & 63)) for shift in (12, 6, 0))
    return size + ((np.packbits(bits, axis=1) >> 2) + 63).tobytes().decode()


def texts(graph, dense):
    """graph6 takes a bit for every pair of vertices, so it gets the dense graph."""
    n, m, edges = graph.n, graph.m, (graph.edges() + 1).tolist()
    yield "DIMACS", f"p edge {n} {m}\n", (f"e {u} {v}\n" for u, v in edges)
    yield "PACE", f"p td {n} {m}\n", (f"{u} {v}\n" for u, v in edges)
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
    yield "graph6", "", [graph6(dense)]


def formats() -> None:
    table("A million vertices, or 10,000 for graph6", "format", "file, MB", "edges", "s", "MB")
    large = texts(Gnp(10**6, degree=20).load(), Gnp(10**4, 0.2).load())
    small = texts(*[Gnp(200, 0.5).load()] * 2)
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "large"), Path(folder, "small")
        for pair in zip(large, small, strict=True):
            for path, (_, header, lines) in zip(paths, pair, strict=True):
                path.write_text(header + "".join(lines))
            measured, memory = apart(read, *paths)
            row(pair[0][0], paths[0].stat().st_size / 1e6, *measured, memory)


if __name__ == "__main__":
    main([formats], sys.argv[1:])
