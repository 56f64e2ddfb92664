"""A solver made of a formulation, any dimod sampler and a postprocess."""

from collections.abc import Iterator
from typing import Any

import dimod
import numpy as np

from annealab.context import Context
from annealab.errors import AnnealabError, NoReadsError, check_integer, suggestion
from annealab.formulations import Ising, Nonlinear, Penalty
from annealab.formulations.encoding import Encoding, Formulation, StableSetEncoding
from annealab.jit import clock
from annealab.postprocess import Descent, Recalculate, Repair
from annealab.postprocess.protocol import Postprocess
from annealab.problems.k_colorable import KColorable
from annealab.problems.max_cut import MaxCut
from annealab.problems.problem import Problem
from annealab.progress import Advance
from annealab.result import Answer
from annealab.samplers import AnnealingSampler
from annealab.samplers.subqubo import check_tabu_size
from annealab.samples import Samples
from annealab.solvers.greedy import quick_solution

MAX_SAMPLE_BYTES = 4 * 10**9


class QuboSolver:
    """Formulate, sample, postprocess.

    Args:
        sampler: Any `dimod.Sampler`; by default `AnnealingSampler`.
        formulation, postprocess: By default those that suit the problem.
        reads_per_call: Split the reads into calls of this size. A sampler that takes no
            `interrupt_function` can only be stopped between two calls.
        parameters: Passed to the sampler, which must list them. `num_reads` defaults to 1000, and
            None leaves a parameter at the sampler's own default.
    """

    def __init__(
        self,
        sampler: dimod.Sampler | None = None,
        formulation: Formulation | None = None,
        postprocess: Postprocess | None = None,
        *,
        reads_per_call: int | None = None,
        **parameters: Any,
    ) -> None:
        self._sampler: dimod.Sampler = AnnealingSampler() if sampler is None else sampler
        self._formulation, self._postprocess = formulation, postprocess
        self._reads_per_call = reads_per_call
        if isinstance(sampler, type) or not hasattr(self._sampler, "sample"):
            raise AnnealabError(f"The sampler must be a dimod.Sampler object, not {sampler!r}.")
        for part, kind in ((formulation, Formulation), (postprocess, Postprocess)):
            if isinstance(part, type) or not isinstance(part, kind | None):
                raise AnnealabError(f"{part!r} is not a {kind.__name__.lower()} object.")

        self._accepted = set(self._sampler.parameters)
        defaults = {"num_reads": 1000} if "num_reads" in self._accepted else {}
        self._parameters = {k: v for k, v in (defaults | parameters).items() if v is not None}
        for name, value in self._parameters.items():
            if name == "seed":
                raise AnnealabError("A solver takes its seed from the run; set `seed` there.")
            if name not in self._accepted:
                ending = suggestion(name, self._accepted)
                raise AnnealabError(f"{type(self._sampler).__name__} takes no {name}{ending}")
            if name in ("num_reads", "num_sweeps"):
                check_integer(f"solver.{name}", value, int(name == "num_reads"))
        if reads_per_call is not None:
            check_integer("solver.reads_per_call", reads_per_call, 1)

    def solve(self, problem: Problem, context: Context) -> Answer:
        with context.stage("formulation"):
            encoding = (self._formulation or default_formulation(problem)).encode(problem)
        usual = Descent() if isinstance(problem, MaxCut) else Recalculate()
        postprocess: Postprocess = self._postprocess or usual
        if not postprocess.fits(encoding):
            name = type(postprocess).__name__.lower()
            raise AnnealabError(f"postprocess={name} does not fit problem={problem.name}.")

        size = self._parameters.get("num_reads", 1) * encoding.bqm.num_variables
        if size > MAX_SAMPLE_BYTES and context.target is None:
            raise AnnealabError(
                f"The reads would take {size / 1e9:,.0f} GB, and the limit is "
                f"{MAX_SAMPLE_BYTES / 1e9:g}; lower solver.num_reads, or use a decomposition."
            )
        if self._comes_from("dwave.samplers.tabu"):
            check_tabu_size(encoding.bqm)
        try:
            context.samples = samples = self._sample(encoding, context)
        except NoReadsError:
            context.record(calls_without_reads=1)
            return Answer(quick_solution(problem, context))
        with context.stage("postprocess"):
            solution = postprocess.apply(encoding, samples, context)
            # A postprocess that ends early, or skips reads, must not lose what was already found.
            if context.stopped_by or np.any(problem.reaches(samples.values, context.target)):
                candidates = solution, Repair().apply(encoding, samples, context)
                solution = max(candidates, key=lambda s: problem.sense * problem.value(s))

        vertices, edges = encoding.raw_size(samples.states[0])
        context.record(
            variables=encoding.bqm.num_variables,
            couplers=encoding.bqm.num_interactions,
            raw_value=samples.raw_values[0],
            raw_vertices=vertices,
            raw_edges=edges,
            raw_mean_energy=np.average(samples.energies, weights=samples.counts),
            raw_best_repaired=problem.sense * (problem.sense * samples.values).max(),
            feasible_fraction=np.average(samples.feasible, weights=samples.counts),
        )
        return Answer(solution)

    def _comes_from(self, *packages: str) -> bool:
        """Unlike `isinstance`, this imports none of them."""
        return type(self._sampler).__module__.startswith(packages)

    def _sample(self, encoding: Encoding, context: Context) -> Samples:
        batches: list[tuple[Any, ...]] = []
        seconds = 0.0
        with context.progress("Sampling", self._parameters.get("num_reads")) as advance:
            for reads in self._batch_sizes(context):
                try:
                    with context.stage("sampling"):
                        record, taken = self._call(encoding, reads, context, advance)
                except NoReadsError:
                    if batches:
                        break
                    raise
                with context.stage("postprocess"):
                    values, feasible = encoding.score(record[0])
                batches.append((*record, values, feasible))
                seconds += taken
                if np.any(encoding.problem.reaches(values, context.target)):
                    break
        joined = map(np.concatenate, zip(*batches, strict=True))
        states, energies, counts, values, feasible = joined if batches[1:] else batches[0]
        order = np.argsort(energies, kind="stable")
        return Samples(
            states[order],
            energies[order],
            counts[order],
            encoding.raw_values(energies[order]),
            values[order],
            feasible[order],
            seconds / int(counts.sum()),
        )

    def _batch_sizes(self, context: Context) -> Iterator[int | None]:
        """With a target, an annealer's batches start small and double, to notice it early."""
        left = self._parameters.get("num_reads")
        if left is None:
            yield None
            return
        eager = context.target is not None and "interrupt_function" in self._accepted
        size = self._reads_per_call or (128 if eager else left)
        while left:
            yield (reads := min(size, left))
            left -= reads
            if left and context.should_stop():
                return
            size = self._reads_per_call or 2 * size

    def _call(
        self, encoding: Encoding, reads: int | None, context: Context, advance: Advance
    ) -> tuple[tuple[Any, Any, Any], float]:
        """States, energies and counts from one call of the sampler, and the seconds it sampled."""
        bqm, n = encoding.bqm, encoding.bqm.num_variables
        if n == 0:  # Not every sampler answers for an empty model.
            return (np.empty((1, 0), np.int8), np.array([bqm.offset]), np.array([reads or 1])), 0.0
        counted = "progress_function" in self._accepted
        polls = 0

        def interrupt() -> bool:
            nonlocal polls
            if not counted:  # D-Wave's annealers ask once after each read.
                polls += 1
                advance(1)
            return context.should_stop()

        offered: dict[str, Any] = {
            "seed": context.draw_seed(),
            "num_threads": context.threads,
            "interrupt_function": interrupt,
            "progress_function": advance,
            "context": context,
            "chains": _own_chains(encoding),
        }
        parameters = {k: v for k, v in offered.items() if k in self._accepted} | self._parameters
        if reads:
            parameters["num_reads"] = reads

        start = clock()
        try:
            sampleset = self._sampler.sample(bqm, **parameters)
            record = sampleset.record
        except AnnealabError:
            raise
        except (ValueError, TypeError) as error:
            # D-Wave's samplers check their parameters only now. A user's own keeps its traceback.
            if not self._comes_from("dwave.", "dimod."):
                raise
            cause = str(error).rstrip(".")
            raise AnnealabError(f"{type(self._sampler).__name__} refused: {cause}.") from None
        seconds = clock() - start
        if not counted:
            advance((reads or 1) - polls)
        if len(record) == 0 or len(sampleset.variables) != n:
            raise AnnealabError(f"{type(self._sampler).__name__} returned no complete sample.")

        states, energies = record.sample, record.energy
        if not sampleset.variables.is_range:
            states = states[:, [sampleset.variables.index(v) for v in range(n)]]
        states = (states > 0).view(np.int8)
        if not isinstance(self._sampler, AnnealingSampler):
            values = states if bqm.vartype is dimod.BINARY else 2 * states - 1
            energies = bqm.energies((values, range(n)))
        # A sampler's own clock leaves out set-up and compilation, which no further read would need.
        seconds = sampleset.info.get("timing", {}).get("sampling_ns", 1e9 * seconds) / 1e9
        return (states, np.array(energies, float), np.array(record.num_occurrences)), seconds


def default_formulation(problem: Problem) -> Formulation:
    if isinstance(problem, MaxCut):
        return Ising()
    return Nonlinear() if isinstance(problem, KColorable) else Penalty()


def _own_chains(encoding: Encoding) -> Any:
    """The embedding that the graph brought along. A device checks that it fits the model."""
    if isinstance(encoding, StableSetEncoding):
        return encoding.problem.conflicts.embedding
    return encoding.problem.graph.embedding
