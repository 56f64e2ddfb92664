"""What the command line asks of a task."""

from typing import ClassVar, Protocol

from annealab.context import Context
from annealab.problems.problem import Problem
from annealab.result import Measurement


class Task(Protocol):
    name: ClassVar[str]

    def run(self, problem: Problem, context: Context, reference: float | None) -> Measurement: ...
