"""METIS files: a header, then one line of neighbours per vertex."""

import re

import numpy as np

from annealab.graph import Graph
from annealab.instances.formats.document import Document
from annealab.instances.formats.edges import Edges
from annealab.instances.formats.gset import COMMENTS, is_header
from annealab.jit import Floats, Ints


def read_metis(document: Document) -> Graph:
    n, weights, edges = parse_metis(document)
    return edges.graph(n, mirrored=True, weights=weights)


def parse_metis(document: Document) -> tuple[int, Floats | None, Edges]:
    header = document.header(COMMENTS, is_header)
    flags = header[2].zfill(3) if len(header) > 2 else "000"
    if not 2 <= len(header) <= 4 or not re.fullmatch("[01]{3}", flags):
        raise document.unexpected("'<vertices> <edges> [<format>]'", header)
    if header[3:] not in ([], ["1"]):
        raise document.error("a vertex may have one weight at most")
    n, m = document.size(header[0]), document.count(header[1])
    has_size, has_weight, has_edge_weights = map(int, flags)
    lead, step = has_size + has_weight, 1 + has_edge_weights

    weights, lines, edges, done = [np.empty(0)], [], Edges(document), 0
    # Where each line must begin with a number, a blank one cannot be a vertex.
    for block in document.blocks(COMMENTS, blank=not lead):
        for place in block.firsts[n - done :][block.widths[n - done :] > 0][:1]:
            cause = f"there are more than {n:,} vertex lines; a blank line counts as one"
            raise block.error(cause, place)
        firsts, widths = block.firsts[: n - done], block.widths[: n - done]
        block.require((widths >= lead) & ((widths - lead) % step == 0), f"the format {flags}")
        weights.append(block.numbers(firsts + has_size) if has_weight else weights[0])
        degrees = (widths - lead) // step
        offsets = firsts + lead - step * (np.cumsum(degrees) - degrees)
        places = np.repeat(offsets, degrees) + step * np.arange(degrees.sum())
        owners = np.repeat(np.arange(done, done + len(firsts), dtype=np.int32), degrees)
        pairs = np.column_stack([owners, block.vertices(places, n)])
        edges.add(pairs, block.numbers(places + 1) if has_edge_weights else None)
        lines.append(block.lines[: len(firsts)].astype(np.uint32))
        done += len(firsts)
    # Editors strip blank lines from the end, and those are isolated vertices.
    if done < n and (lead or len(edges) < 2 * m):
        raise document.cut_short(f"the file ends after {done:,} of its {n:,} vertices")

    document.close()
    u, v = edges.pairs().T
    forward, backward = _keys(u, v), _keys(v, u)
    if not np.array_equal(forward, backward):
        a, b = divmod(np.setxor1d(forward, backward, assume_unique=True)[0], 2**32)
        a, b = (a, b) if ((u == a) & (v == b)).any() else (b, a)
        cause = f"vertex {a + 1} has the neighbour {b + 1}, whose line does not have {a + 1}"
        raise document.error(cause, np.concatenate(lines)[a])
    if m not in (len(forward), len(edges) // 2):
        raise document.error(f"the header promises {m:,} edges, but there are {len(forward):,}")
    return n, np.concatenate(weights) if has_weight else None, edges


def _keys(low: Ints, high: Ints) -> Ints:
    """The different pairs that rise, in order."""
    rising = low < high
    keys = low[rising].astype(np.int64) << 32 | high[rising]
    keys.sort()
    return np.asarray(keys[np.diff(keys, prepend=-1) > 0])
