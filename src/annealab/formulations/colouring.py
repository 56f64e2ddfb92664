"""The two QUBOs of the k-colourable subgraph (Quintero, Bernal, Terlaky and Zuluaga, section 3).

Variable v·k + r gives vertex v the colour r. From c1 = c2 = 1 the optimum of either has the right
value, and above that every optimum is feasible. A stable set problem counts as k = 1.
"""

import logging
import math
from dataclasses import dataclass

import numpy as np

from annealab.errors import check_positive
from annealab.formulations.encoding import StableSetEncoding, check_couplers, qubo
from annealab.formulations.penalty import edge_stakes
from annealab.jit import Floats, Ints
from annealab.problems.k_colorable import KColorable
from annealab.problems.problem import Problem
from annealab.problems.stable_set import as_packing

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Colouring:
    c1: float = 1
    c2: float = 1

    def __post_init__(self) -> None:
        check_positive("formulation.c1", self.c1)
        check_positive("formulation.c2", self.c2)

    def _encode(self, problem: Problem, *, slack: bool) -> StableSetEncoding:
        problem = as_packing(problem, f"formulation={type(self).__name__.lower()}")
        k = problem.k if isinstance(problem, KColorable) else 1
        graph = problem.graph if k > 1 else problem.conflicts
        least = min(self.c1, self.c2) if k > 1 else self.c1
        if least < 1:
            _log.warning("With a penalty below 1, the model's optimum can be an invalid colouring.")
        check_couplers(k * graph.m * math.comb(2 + slack, 2) + graph.n * math.comb(k + slack, 2))

        # Each row of a constraint lists variables of which one at most may be 1.
        edges, variables = graph.edges(), np.arange(graph.n * k).reshape(graph.n, k)
        same_colour = variables[edges].transpose(0, 2, 1).reshape(-1, 2)
        constraints = [(same_colour, self.c1 * np.repeat(edge_stakes(graph, edges), k))]
        if k > 1:
            constraints.append((variables, self.c2 * np.maximum(graph.weights, 0)))

        linear, offset = -np.repeat(graph.weights, k), 0.0
        pairs: list[Ints] = []
        biases: list[Floats] = []
        for rows, penalties in constraints:
            if slack:  # (Σy − 1)² = 1 − Σy + 2 Σ yᵢyⱼ, where the last y is the row's slack.
                rows = np.column_stack([rows, len(linear) + np.arange(len(rows))])
                linear = np.concatenate([linear, np.zeros(len(rows))])
                np.subtract.at(linear, rows, penalties[:, None])
                offset, penalties = offset + penalties.sum(), 2 * penalties
            columns = np.column_stack(np.triu_indices(rows.shape[1], 1))
            pairs.append(rows[:, columns].reshape(-1, 2))
            biases.append(np.repeat(penalties, len(columns)))
        bqm = qubo(linear, np.concatenate(pairs), np.concatenate(biases), offset)
        return StableSetEncoding(problem, bqm, least / 2)


class Nonlinear(_Colouring):
    """−Σ xᵢᵣ + c1 Σ xᵢᵣxⱼᵣ + c2 Σ xᵢᵣxᵢₚ, over edges and over unordered pairs of colours."""

    def encode(self, problem: Problem) -> StableSetEncoding:
        return self._encode(problem, slack=False)


class Linear(_Colouring):
    """−Σ xᵢᵣ + c1 Σ (xᵢᵣ + xⱼᵣ + sᵢⱼᵣ − 1)² + c2 Σ (Σᵣxᵢᵣ + tᵢ − 1)². For k = 1 there is no t."""

    def encode(self, problem: Problem) -> StableSetEncoding:
        return self._encode(problem, slack=True)
