"""The task of counting persistencies (Hahn and Djidjev)."""

from dataclasses import dataclass
from typing import ClassVar

import dimod

from annealab.context import Context
from annealab.errors import check_flag
from annealab.reductions.persistency.fixings import search_persistencies
from annealab.tasks.model import ModelTask


@dataclass(frozen=True, kw_only=True)
class Persistency(ModelTask):
    """The percent of the variables that roof duality fixes, and that probing fixes or merges."""

    probing: bool = True

    name: ClassVar[str] = "persistency"

    def __post_init__(self) -> None:
        check_flag("task.probing", self.probing)

    def _measure(self, bqm: dimod.BinaryQuadraticModel, context: Context) -> None:
        found, n = search_persistencies(bqm, context, probing=self.probing), bqm.num_variables
        counts = {"strong": found.strong.sum(), "weak": found.weak.sum()}
        if self.probing:
            counts["probing"] = n - found.groups.max(initial=0)
        context.record(**{name: 100 * count / n if n else 100 for name, count in counts.items()})
        context.record(energy_bound=found.bound)
