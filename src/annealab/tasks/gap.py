"""The task of finding the minimum gap (Quintero, Bernal, Terlaky and Zuluaga, section 4.2)."""

from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import dimod
import numpy as np

from annealab.analysis.gap import check_gap_size, lowest_levels
from annealab.analysis.schedules import PUBLISHED, fetch_schedule, read_schedule
from annealab.context import Context
from annealab.devices.chips import DESIGNS, auto_scale
from annealab.errors import AnnealabError, check_flag
from annealab.problems.problem import Problem
from annealab.tasks.model import ModelTask


@dataclass(frozen=True, kw_only=True)
class Gap(ModelTask):
    """The minimum spectral gap.

    Attributes:
        chip: Whose schedule to use: 2000q, advantage, or the path of a table of s, A and B.
        auto_scale: Whether the model is first scaled into the chip's ranges, as hardware does.
            With a file they are those of 2000q.
    """

    chip: str = "2000q"
    auto_scale: bool = False

    name: ClassVar[str] = "gap"

    def __post_init__(self) -> None:
        check_flag("task.auto_scale", self.auto_scale)
        if str(self.chip) not in PUBLISHED and not Path(str(self.chip)).expanduser().is_file():
            raise AnnealabError(
                f"task.chip must be 2000q, advantage or the path of a schedule, not {self.chip!r}."
            )

    def _check(self, problem: Problem) -> None:
        check_gap_size(problem.graph.n)

    def _measure(self, bqm: dimod.BinaryQuadraticModel, context: Context) -> None:
        check_gap_size(bqm.num_variables)
        published = self.chip in PUBLISHED
        path = fetch_schedule(self.chip, context.progress) if published else Path(str(self.chip))
        if self.auto_scale:
            fields, (_, _, couplings) = bqm.change_vartype("SPIN", False).to_numpy_vectors()[:2]
            most = DESIGNS[self.chip if published else "2000q"].largest_field
            bqm.scale(auto_scale(fields, couplings, (-most, most)))
        degeneracy, levels = lowest_levels(bqm, read_schedule(path.expanduser()), context)
        shown = sorted({*np.linspace(1, degeneracy, 8).astype(int).tolist()})
        context.tables["levels"] = [
            {"s": s, **{f"level_{i}": float(values[i]) for i in shown}}
            for s, values in levels.items()
        ]
        context.record(degeneracy=degeneracy)
        if not context.stopped_by:  # The least of some points would pass for the minimum.
            position = min(levels, key=lambda s: levels[s][-1])
            context.record(minimum_gap=levels[position][-1], gap_position=position)
