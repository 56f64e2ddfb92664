"""A base for the tasks that measure a problem's model, and do not solve it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import dimod

from annealab.context import Context
from annealab.formulations.encoding import Formulation
from annealab.jit import clock
from annealab.problems.problem import Problem
from annealab.reductions.protocol import Reduction
from annealab.result import Measurement
from annealab.solve import ctrl_c_stops
from annealab.solvers.qubo import default_formulation


@dataclass(frozen=True, kw_only=True)
class ModelTask(ABC):
    """Measures the problem's model, after the reduction if there is one."""

    formulation: Formulation | None = None
    reduction: Reduction | None = None

    def run(
        self, problem: Problem, context: Context, reference: float | None = None
    ) -> Measurement:
        start = clock()
        with ctrl_c_stops(context):
            if self.reduction:
                with context.stage("reduction"):
                    problem = self.reduction.reduce(problem, context).problem
            self._check(problem)
            with context.stage("formulation"):
                bqm = (self.formulation or default_formulation(problem)).encode(problem).bqm
            context.record(variables=bqm.num_variables, couplers=bqm.num_interactions)
            self._measure(bqm, context)
        metrics = {"seconds": clock() - start, **context.metrics}
        status = context.stopped_by or "finished"
        return Measurement(status=status, metrics=metrics, tables=context.tables)

    def _check(self, problem: Problem) -> None:  # noqa: B027
        """Refuses before the model is built."""

    @abstractmethod
    def _measure(self, bqm: dimod.BinaryQuadraticModel, context: Context) -> None: ...
