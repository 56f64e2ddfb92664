"""Tabu search with sampled subproblems, from dwave-hybrid. It stands in for QBsolv and QSage."""

from collections.abc import Callable
from typing import Any

import dimod
import numpy as np

from annealab.context import Context
from annealab.errors import AnnealabError, check_choice, check_integer
from annealab.keyword_sampler import KeywordSampler
from annealab.samplers.annealing.sampler import AnnealingSampler

MAX_TABU_VARIABLES = 12_000  # D-Wave's tabu search copies the model into dense matrices.
_TABU_MILLISECONDS = 20


class SubQuboSampler(KeywordSampler):
    """Alternates a tabu search of the whole model with sampling parts of it, the rest being fixed.

    Args:
        child: Samples the subproblems; by default the annealer.
    """

    def __init__(self, child: dimod.Sampler | None = None) -> None:
        self._child: dimod.Sampler = AnnealingSampler() if child is None else child

    def sample(
        self,
        bqm: dimod.BinaryQuadraticModel,
        *,
        num_reads: int = 1,
        size: int = 45,
        selection: str = "energy",
        patience: int = 5,
        seed: int | None = None,
        interrupt_function: Callable[[], bool] | None = None,
        context: Context | None = None,
    ) -> dimod.SampleSet:
        """Each read starts at random, and ends after `patience` rounds without a gain.

        Args:
            size: The variables of a subproblem.
            selection: They are those of highest `energy` impact, or `random` ones.
            context: The run's `Context`, for a child that takes one.
        """
        for name, value in (("num_reads", num_reads), ("size", size), ("patience", patience)):
            check_integer(name, value, 1)
        check_choice("selection", selection, ["energy", "random"])
        check_tabu_size(bqm)
        import hybrid

        rng, stop = np.random.default_rng(seed), interrupt_function or (lambda: False)
        size = min(size, bqm.num_variables)
        reads: list[Any] = []
        tabu = hybrid.TabuProblemSampler(timeout=_TABU_MILLISECONDS)
        choose = (
            hybrid.EnergyImpactDecomposer(size, rolling_history=0.5)
            if selection == "energy"
            else hybrid.RandomSubproblemDecomposer(size)
        )
        while len(reads) < num_reads:
            values = rng.choice(sorted(bqm.vartype.value), bqm.num_variables).tolist()
            state = hybrid.State.from_sample(dict(zip(bqm.variables, values, strict=True)), bqm)
            best, fruitless = state.samples.first, 0
            while size and fruitless < patience:
                state = choose.run(tabu.run(state).result()).result()
                offered = {"num_reads": 64, "seed": int(rng.integers(2**31)), "context": context}
                accepted = {k: v for k, v in offered.items() if k in self._child.parameters}
                reply = self._child.sample(state.subproblem, **accepted).truncate(1)
                searched = state.samples.first
                state = hybrid.SplatComposer().run(state.updated(subsamples=reply)).result()
                found = min(searched, state.samples.first, key=lambda read: read.energy)
                fruitless += 1
                if found.energy < best.energy:
                    best, fruitless = found, 0
                if context is not None and context.should_stop():
                    break
            reads.append(best.sample)
            if stop():
                break
        return dimod.SampleSet.from_samples_bqm(reads, bqm)


def check_tabu_size(bqm: dimod.BinaryQuadraticModel) -> None:
    if bqm.num_variables > MAX_TABU_VARIABLES:
        raise AnnealabError(
            f"Tabu search takes {MAX_TABU_VARIABLES:,} variables at most, not "
            f"{bqm.num_variables:,}; use solver=sa, or a decomposition."
        )
