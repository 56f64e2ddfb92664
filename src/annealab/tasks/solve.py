"""The task of finding a solution."""

from dataclasses import dataclass
from typing import ClassVar

from annealab.context import Context
from annealab.problems.problem import Problem
from annealab.protocol import Solver, check_solver
from annealab.reductions.protocol import Reduction
from annealab.result import Result
from annealab.solve import solve_in


@dataclass(frozen=True)
class Solve:
    """Find a solution: with the decomposition if there is one, and else with the solver."""

    solver: Solver
    decomposition: Solver | None = None
    reduction: Reduction | None = None

    name: ClassVar[str] = "solve"

    def __post_init__(self) -> None:
        check_solver(self.solver)

    def run(self, problem: Problem, context: Context, reference: float | None = None) -> Result:
        solver = self.decomposition or self.solver
        return solve_in(context, problem, solver, self.reduction, reference)
