"""The QUBO that asks for a clique of a given size (Hahn and Djidjev, equation 5)."""

import math
from dataclasses import dataclass

import numpy as np

from annealab.errors import AnnealabError, check_integer
from annealab.formulations.encoding import StableSetEncoding, check_couplers, qubo
from annealab.jit import Floats
from annealab.problems.k_colorable import KColorable
from annealab.problems.problem import Problem
from annealab.problems.stable_set import as_packing


@dataclass(frozen=True, eq=False)
class _FixedSizeEncoding(StableSetEncoding):
    size: int

    def raw_values(self, energies: Floats) -> Floats:
        return np.asarray(self.problem.from_weight(self.size - energies))


@dataclass(frozen=True)
class FixedSize:
    """(K + 1)(K − Σx)² + K(K − 1)/2 − Σ xᵤxᵥ, which is zero exactly on the cliques of size K.

    For the other problems, K is the size of the stable set.
    """

    size: int

    def __post_init__(self) -> None:
        check_integer("formulation.size", self.size, 1)

    def encode(self, problem: Problem) -> StableSetEncoding:
        problem = as_packing(problem, "formulation=fixed_size")
        if (problem.graph.weights != 1).any():
            raise AnnealabError(
                "formulation=fixed_size counts vertices; set instance.weights=unit."
            )
        colours = problem.k if isinstance(problem, KColorable) else 1
        check_couplers(math.comb(colours * problem.graph.n, 2))
        graph, size = problem.conflicts, self.size
        compatible = graph.complement()
        bqm = qubo(
            np.full(graph.n, (size + 1) * (1.0 - 2 * size)),
            np.concatenate([graph.edges(), compatible.edges()]),
            np.repeat([2.0 * size + 2, 2.0 * size + 1], [graph.m, compatible.m]),
            (size + 1) * size**2 + math.comb(size, 2),
        )
        return _FixedSizeEncoding(problem, bqm, 0.5, size)
