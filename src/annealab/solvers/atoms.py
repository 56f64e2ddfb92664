"""Stable sets of king's graphs on neutral atoms: QuEra's Aquila, or a simulation of its pulse."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import dimod
import numpy as np

from annealab.context import Context
from annealab.devices import braket
from annealab.devices.ledger import Ledger
from annealab.devices.pulse import Limits, Program
from annealab.devices.schrodinger import final_distribution
from annealab.errors import AnnealabError, NoReadsError, check_integer, check_positive
from annealab.formulations import Penalty
from annealab.graph import Graph
from annealab.jit import Array
from annealab.keyword_sampler import KeywordSampler
from annealab.postprocess import Greedy
from annealab.postprocess.protocol import Postprocess
from annealab.problems.problem import Problem
from annealab.problems.stable_set import as_packing
from annealab.result import Answer
from annealab.solvers.qubo import QuboSolver
from annealab.structure.lattice import kings_edges, on_lattice

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class _Atoms(ABC):
    """Places an atom on each vertex, sweeps the detuning, and postprocesses the shots.

    Attributes:
        num_reads: The shots.
        spacing: Of the lattice, in µm.
        annealing_time: Of the whole pulse, in µs.
        rabi, detuning: The drive and the final detuning, in rad/µs. The latter must stay well below
            the interaction of diagonal neighbours, which is 43.4 at 5 µm.
    """

    num_reads: int = 200
    spacing: float = 5
    annealing_time: float = 4
    rabi: float = 15
    detuning: float = 20
    postprocess: Postprocess | None = None

    largest_tile: ClassVar[int]

    def __post_init__(self) -> None:
        check_integer("solver.num_reads", self.num_reads, 1)
        for name in ("spacing", "annealing_time", "rabi", "detuning"):
            check_positive(f"solver.{name}", getattr(self, name))

    @abstractmethod
    def _shots(self, program: Program, context: Context) -> Array:
        """A row for each shot, with 1 for an excited atom."""

    def solve(self, problem: Problem, context: Context) -> Answer:
        name = f"solver={type(self).__name__.lower()}"
        graph = as_packing(problem, name).conflicts
        _check_graph(graph, name)

        def shots() -> Array:
            assert graph.positions is not None
            pulse = self.spacing, self.annealing_time, self.rabi, self.detuning
            return self._shots(Program.sweep(graph.positions, *pulse), context)

        sampler = _Shots(shots, self.annealing_time)
        return QuboSolver(sampler, Penalty(1), self.postprocess or Greedy()).solve(problem, context)


class Rydberg(_Atoms):
    """Aquila's pulse on a local Schrödinger solver, for tiles of up to 5 × 5."""

    largest_tile = 5

    def _shots(self, program: Program, context: Context) -> Array:
        program.check(Limits())
        states, probabilities = final_distribution(program, context.should_stop)
        context.backend = "emulated"
        return states[context.rng.choice(len(states), self.num_reads, p=probabilities)]


@dataclass(frozen=True, kw_only=True)
class Aquila(_Atoms):
    """QuEra's device. Shots with a missing atom are dropped, and every reply is kept on disk.

    Attributes:
        max_calls: Stop the run when this solver has paid for as many tasks. None is no cap.
        timeout: Seconds to wait for the answer to one request. Waiting in the queue is extra.
    """

    max_calls: int | None = 100
    timeout: float = 60

    largest_tile = 16

    def __post_init__(self) -> None:
        super().__post_init__()
        check_positive("solver.timeout", self.timeout)
        self._ledger  # noqa: B018  # Made now, before several threads can ask for it.

    @cached_property
    def _ledger(self) -> Ledger:
        return Ledger(self.max_calls)

    @cached_property
    def _device(self) -> tuple[Any, Limits]:
        return braket.connect(self.timeout)

    def _shots(self, program: Program, context: Context) -> Array:
        session, limits = self._device
        program.check(limits)
        description = [array.tolist() for array in vars(program).values()]
        replies = [np.empty((0, len(program.sites)), bool)]
        for done in range(0, self.num_reads, limits.shots):
            shots = min(limits.shots, self.num_reads - done)
            request = [braket.DEVICE, description, shots, context.draw_seed()]
            job = braket.BraketJob(session, program, shots)
            try:
                replies.append(self._ledger.call(request, job, context).states)
            except NoReadsError:
                break
        if len(states := np.concatenate(replies)) == 0:
            if not context.stopped_by:
                _log.warning("Every shot of a call missed an atom, so a greedy answer stands in.")
            raise NoReadsError("Aquila gave no whole shot.")
        return states


class _Shots(KeywordSampler):
    """Lets shots be scored, stored and postprocessed as a sampler's reads are."""

    def __init__(self, shots: Callable[[], Array], microseconds: float) -> None:
        self._shots, self._microseconds = shots, microseconds

    def sample(self, bqm: dimod.BinaryQuadraticModel) -> dimod.SampleSet:
        states = self._shots().astype(np.int8)
        info = {"timing": {"sampling_ns": 1000 * self._microseconds * len(states)}}
        return dimod.SampleSet.from_samples_bqm((states, bqm.variables), bqm, info=info)


def _check_graph(graph: Graph, name: str) -> None:
    if graph.n == 0:
        return
    sites = graph.positions
    distinct = sites is not None and len(np.unique(sites, axis=0)) == graph.n
    if sites is None or not (distinct and on_lattice(graph) and len(kings_edges(sites)) == graph.m):
        raise AnnealabError(
            f"{name} needs stable set on a king's graph with its layout, as instance=kings_grid "
            "gives; for other graphs use solver=emulator."
        )
    if graph.weights[0] <= 0 or np.ptp(graph.weights):
        raise AnnealabError(f"{name} drives all atoms alike; set instance.weights=unit.")
