"""All that a QPU and its emulator share: embedding, scaling, spin reversal and unembedding."""

import math
from abc import abstractmethod
from typing import NamedTuple

import dimod
import numpy as np

from annealab.context import Context
from annealab.devices.chips import Chip, auto_scale
from annealab.devices.embedding import Chains, Embedder, has_room, no_fit, search
from annealab.errors import NoReadsError, check_choice, check_flag, check_integer, check_positive
from annealab.files import project_root
from annealab.graph import Graph
from annealab.jit import Array, Floats, Ints
from annealab.keyword_sampler import KeywordSampler


class Physical(NamedTuple):
    """An Ising model on a chip. `pairs` are places in `qubits`."""

    qubits: Ints
    fields: Floats
    pairs: Ints
    couplings: Floats


class EmbeddedSampler(KeywordSampler):
    """A device that takes a model only once it is embedded.

    Args:
        embedder: `auto` takes the graph's own chains, the clique embedder or minorminer, and
            remembers the result. `minorminer` always searches anew, with the run's seed.
        cache: Whether `auto` also keeps embeddings in `cache/embeddings` of the project.
        embedding_seconds: How long one search may take.
    """

    def __init__(self, embedder: str, cache: bool, embedding_seconds: float) -> None:
        check_choice("embedder", embedder, ["auto", "minorminer"])
        check_flag("cache", cache)
        check_positive("embedding_seconds", embedding_seconds)
        folder = project_root() / "cache" / "embeddings" if cache else None
        self._embedder = Embedder(folder, embedding_seconds) if embedder == "auto" else None
        self._embedding_seconds = embedding_seconds

    @abstractmethod
    def _chip(self, name: str) -> Chip: ...

    @abstractmethod
    def _reads_per_call(self, chip: Chip, qubits: int, annealing_time: float) -> int:
        """Also refuses an annealing time that the device does not offer."""

    @abstractmethod
    def _anneal(
        self, chip: Chip, model: Physical, reads: int, time: float, seed: int, context: Context
    ) -> tuple[Array, Ints]:
        """Spins by qubit, and how often each row was read."""

    def sample(
        self,
        bqm: dimod.BinaryQuadraticModel,
        *,
        num_reads: int = 1,
        chip: str = "advantage",
        annealing_time: float = 20,
        chain_strength: float | None = None,
        spin_reversals: int = 0,
        num_calls: int = 1,
        seed: int | None = None,
        chains: Chains | None = None,
        context: Context | None = None,
    ) -> dimod.SampleSet:
        """Embed the model, anneal it, and settle each broken chain by majority.

        Args:
            chip: 2x, 2000q, advantage or advantage2.
            annealing_time: In µs.
            chain_strength: On the scale of the model's Ising form. By default Ocean's uniform
                torque compensation.
            spin_reversals: How many random gauges share the reads.
            num_calls: The fewest calls that share the reads. All use one embedding.
            chains: An embedding on `2x`, by the variables' order, to use if it is valid.
            context: The run's, which gets the metrics and can stop the sampling.
        """
        for name, count in (("num_reads", num_reads), ("num_calls", num_calls)):
            check_integer(f"solver.{name}", count, 1)
        check_integer("solver.spin_reversals", spin_reversals)
        check_positive("solver.annealing_time", annealing_time)
        if chain_strength is not None:
            check_positive("solver.chain_strength", chain_strength)
        context, rng, device = context or Context(), np.random.default_rng(seed), self._chip(chip)
        if bqm.num_variables == 0:
            return dimod.SampleSet.from_samples_bqm([{}], bqm, num_occurrences=[num_reads])

        ising = bqm.change_vartype(dimod.SPIN, inplace=False)
        ising.relabel_variables_as_integers()
        ising.remove_interactions_from([pair for pair, bias in ising.quadratic.items() if not bias])
        with context.stage("embedding"):
            found = self._embed(ising, device, chains, int(rng.integers(2**31)), context)
            model = _physical(ising, found, device, chain_strength)
        lengths = np.array([len(chain) for chain in found])
        context.record(qubits=lengths.sum(), longest_chain=lengths.max())

        most = self._reads_per_call(device, len(model.qubits), annealing_time)
        calls = min(num_reads, max(num_calls, spin_reversals, math.ceil(num_reads / most)))
        gauges = rng.choice(np.array([-1, 1], np.int8), (spin_reversals, len(model.qubits)))
        gauges = gauges if spin_reversals else np.ones((1, len(model.qubits)), np.int8)
        sums, counts = list[Array](), list[Ints]()
        for call in range(calls):
            gauge = gauges[call % len(gauges)]
            gauged = model._replace(
                fields=model.fields * gauge, couplings=model.couplings * gauge[model.pairs].prod(1)
            )
            reads, call_seed = len(range(call, num_reads, calls)), int(rng.integers(2**31))
            try:
                spins, times = self._anneal(
                    device, gauged, reads, annealing_time, call_seed, context
                )
            except NoReadsError:
                if not sums:
                    raise
                break
            sums.append(np.add.reduceat(spins * gauge, np.cumsum(lengths) - lengths, 1, np.int16))
            counts.append(times)
            if call + 1 < calls and context.should_stop():
                break

        votes, occurrences = np.concatenate(sums), np.concatenate(counts)
        broken = (np.abs(votes) < lengths).mean(axis=1)
        context.record(chain_break_fraction=np.average(broken, weights=occurrences))
        up = np.where(votes == 0, rng.random(votes.shape) < 0.5, votes > 0)
        return dimod.SampleSet.from_samples_bqm(
            (np.where(up, 1, min(bqm.vartype.value)).astype(np.int8), bqm.variables),
            bqm,
            num_occurrences=occurrences,
            chain_break_fraction=broken,
            sort_labels=False,
            info={
                "backend": context.backend,
                "embedding": dict(zip(bqm.variables, found, strict=True)),
                "timing": {"sampling_ns": 1000 * annealing_time * int(occurrences.sum())},
            },
        )

    def _embed(
        self, ising: dimod.BQM, chip: Chip, own: Chains | None, seed: int, context: Context
    ) -> Chains:
        model, stop = structure(ising), context.should_stop
        with context.progress("Embedding", None):
            if self._embedder:
                return self._embedder.embed(model, chip, own, stop)
            if has_room(model, chip) and (
                found := search(model, chip, seed, self._embedding_seconds, stop)
            ):
                return found
        raise no_fit(model, chip, stop)


def structure(bqm: dimod.BinaryQuadraticModel) -> Graph:
    """The graph of a model's couplers."""
    rows, columns, biases = bqm.to_numpy_vectors(sort_labels=False).quadratic
    return Graph.from_edges(bqm.num_variables, np.column_stack([rows, columns])[biases != 0])


def _physical(ising: dimod.BQM, chains: Chains, chip: Chip, strength: float | None) -> Physical:
    """The qubits come chain by chain, and the coefficients fill the chip's ranges."""
    from dwave.embedding import EmbeddedStructure

    qubits = [qubit for chain in chains for qubit in chain]
    couplers = chip.couplers[np.isin(chip.couplers, qubits).all(axis=1)].tolist()
    embedded = EmbeddedStructure(couplers, dict(enumerate(chains))).embed_bqm(ising, strength)
    vectors = embedded.to_numpy_vectors(qubits, sort_indices=True)
    fields, (rows, columns, couplings) = vectors[:2]
    scale = auto_scale(fields, couplings, chip.h_range, chip.j_range)
    return Physical(
        np.array(qubits),
        np.clip(scale * fields, *chip.h_range),
        np.column_stack([rows, columns]).astype(np.int32),
        np.clip(scale * couplings, *chip.j_range),
    )
