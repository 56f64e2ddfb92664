"""Minor embedding: a connected chain of qubits for each variable, and a coupler for each edge."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from annealab.devices.chips import Chip, full_yield
from annealab.errors import AnnealabError, NoReadsError
from annealab.files import read_versioned, write_json
from annealab.graph import Graph
from annealab.threads import ShouldStop
from annealab.workers import miner, run_apart

Chains = Sequence[tuple[int, ...]]

_FORMAT = 1
_DENSE_DEGREE = 10  # From here a model that fits as a clique is not worth a search.
_BRIEF_EDGES = 100


class Embedder:
    """Finds embeddings and remembers them, in `folder` too if one is given.

    A search has a fixed seed, so that an answer does not depend on what was remembered.
    """

    def __init__(self, folder: Path | None, seconds: float) -> None:
        self._folder, self._seconds = folder, seconds
        self._known: dict[str, Chains] = {}

    def embed(
        self, model: Graph, chip: Chip, own: Chains | None, should_stop: ShouldStop
    ) -> Chains:
        if own is not None and len(own) == model.n:
            for chains in _placements(own, chip):
                if is_embedding(chains, model, chip):
                    return chains
        fits = model.n <= chip.largest_clique
        if not fits or 2 * model.m < _DENSE_DEGREE * model.n:
            key = _key(chip, model.fingerprint)
            if not (found := self._recall(key, model, chip)) and (fits or may_fit(model, chip)):
                found = self._keep(key, search(model, chip, 0, self._seconds, should_stop))
            if found:
                return found
        if fits and not should_stop():
            key = _key(chip, f"K{model.n}")
            if found := self._recall(key, model, chip) or self._keep(key, _clique(model.n, chip)):
                return found
        raise no_fit(model, chip, should_stop)

    def _recall(self, key: str, model: Graph, chip: Chip) -> Chains | None:
        if key not in self._known and self._folder:
            # Whatever is wrong with a cached file, the search is simply made again.
            with suppress(ValueError, KeyError, TypeError):
                stored = read_versioned(self._folder / f"{key}.json", _FORMAT, "delete it")
                chains = [tuple(chain) for chain in stored["chains"]]
                if is_embedding(chains, model, chip):
                    return chains
        return self._known.get(key)

    def _keep(self, key: str, chains: Chains | None) -> Chains | None:
        if chains:
            self._known[key] = chains
        if chains and self._folder:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
                write_json(self._folder / f"{key}.json", {"format": _FORMAT, "chains": chains})
        return chains


def search(
    model: Graph, chip: Chip, seed: int, seconds: float, should_stop: ShouldStop
) -> Chains | None:
    """One try of minorminer with its default effort."""
    request = {"n": model.n, "edges": model.edges(), "couplers": chip.couplers}
    request["options"] = {"random_seed": seed, "timeout": seconds}
    found: list[Chains | None] = [None]
    if model.m + model.n <= _BRIEF_EDGES and not should_stop():
        miner.work(request, found.append, should_stop)
    else:  # It looks at its clock only between passes, and one can take minutes.
        run_apart("miner", request, found.append, should_stop, 1.2 * seconds + 2)
    return found[-1]


def has_room(model: Graph, chip: Chip) -> bool:
    """False only if counting qubits and couplers shows that no embedding exists."""
    most = np.bincount(chip.couplers.ravel()).max()
    qubits = np.maximum(1, np.ceil((model.degrees - 2) / max(most - 2, 1))).sum()
    return bool(qubits <= len(chip.graph) and model.m + qubits - model.n <= len(chip.couplers))


def may_fit(model: Graph, chip: Chip) -> bool:
    """Whether a search has a chance. It has none once the treewidth nears the largest clique."""
    if not has_room(model, chip):
        return False
    joined = np.eye(model.n, dtype=bool)
    joined[np.repeat(np.arange(model.n), model.degrees), model.indices] = True
    sizes = model.degrees + 1.0
    for _ in range(model.n):
        bag = np.flatnonzero(joined[v := np.argmin(sizes)])
        if len(bag) > 0.75 * chip.largest_clique:
            return False
        joined[np.ix_(bag, bag)], joined[bag, v] = True, False
        sizes[bag], sizes[v] = np.count_nonzero(joined[bag], axis=1), np.inf
    return True


def no_fit(model: Graph, chip: Chip, should_stop: ShouldStop) -> AnnealabError:
    if should_stop():
        return NoReadsError("The run ended before the model was embedded.")
    limit = chip.largest_clique
    if not chip.full_yield:  # What fits is then known only by trying.
        sizes = range(min(limit, model.n - 1) * 9 // 10, 0, -max(1, limit // 10))
        limit = next((n for n in sizes if _clique(n, chip)), 1)
    method = "splitting" if model.m > model.n**2 / 20 else "separator"
    return AnnealabError(
        f"A model of {model.n:,} variables and {model.m:,} couplers does not fit the chip "
        f"{chip.name}; use decomposition={method} decomposition.limit={limit}."
    )


def is_embedding(chains: Chains, model: Graph, chip: Chip) -> bool:
    from dwave.embedding import is_valid_embedding

    source = [*map(tuple, model.edges().tolist()), *((v, v) for v in range(model.n))]
    qubits = {qubit for chain in chains for qubit in chain}
    if len(chains) != model.n or not qubits <= chip.graph.nodes:
        return False
    return bool(is_valid_embedding(dict(enumerate(chains)), source, chip.graph.subgraph(qubits)))


def _key(chip: Chip, structure: str) -> str:
    return hashlib.sha256(f"{chip.fingerprint} {structure}".encode()).hexdigest()[:32]


@cache
def _clique(n: int, chip: Chip) -> Chains | None:
    from minorminer import busclique

    found = busclique.find_clique_embedding(n, chip.graph, seed=0, use_cache=False)
    return [tuple(sorted(found[v])) for v in range(n)] if found else None


def _placements(chains: Chains, chip: Chip) -> Iterator[Chains]:
    """Chains on Chimera 12, moved to a few of the places where the chip has that lattice."""
    import dwave.graphs

    mappings: Any = getattr(dwave.graphs, f"{chip.graph.graph['family']}_sublattice_mappings")
    for place in islice(mappings(full_yield("2x").graph, chip.graph), 20):
        yield [tuple(map(place, chain)) for chain in chains]
