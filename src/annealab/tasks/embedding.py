"""The task of counting the qubits that a model needs (Quintero, Bernal, Terlaky and Zuluaga)."""

from dataclasses import dataclass
from typing import ClassVar

import dimod
import numpy as np

from annealab.context import Context, Table
from annealab.devices.chips import check_chip, full_yield
from annealab.devices.embedded import structure
from annealab.devices.embedding import Chains, has_room, search
from annealab.errors import check_integer, check_positive
from annealab.graph import Graph
from annealab.jit import clock
from annealab.tasks.model import ModelTask


@dataclass(frozen=True, kw_only=True)
class Embedding(ModelTask):
    """The qubits that minorminer needs on a full-yield chip, over `tries` of at most `seconds`.

    `qubits` and `longest_chain` are means over the tries that succeed.
    """

    chip: str = "advantage"
    tries: int = 5
    seconds: float = 10

    name: ClassVar[str] = "embedding"

    def __post_init__(self) -> None:
        check_chip("task.chip", self.chip)
        check_integer("task.tries", self.tries, 1)
        check_positive("task.seconds", self.seconds)

    def _measure(self, bqm: dimod.BinaryQuadraticModel, context: Context) -> None:
        model, found = structure(bqm), list[Chains]()
        tries = context.tables.setdefault("tries", [])
        with context.stage("embedding"), context.progress("Embedding", self.tries) as advance:
            for _ in range(self.tries):
                start = clock()
                chains = self._try(model, context)
                if chains is None and context.should_stop():
                    break
                tries.append({"found": int(chains is not None), "seconds": clock() - start})
                if chains is not None:
                    tries[-1] |= _sizes(chains)
                    found.append(chains)
                advance(1)
        context.record(tries=len(tries), failures=len(tries) - len(found))
        if not found:
            return
        qubits, longest = np.mean([list(_sizes(chains).values()) for chains in found], axis=0)
        best = min(found, key=lambda chains: _sizes(chains)["qubits"])
        rows: Table = [{"variable": v, "qubit": q} for v, chain in enumerate(best) for q in chain]
        context.tables["chains"] = rows
        context.record(qubits=qubits, longest_chain=longest, fewest_qubits=len(rows))

    def _try(self, model: Graph, context: Context) -> Chains | None:
        if model.n == 0:
            return []
        if not has_room(model, chip := full_yield(self.chip)):
            return None
        return search(model, chip, context.draw_seed(), self.seconds, context.should_stop)


def _sizes(chains: Chains) -> dict[str, float]:
    lengths = [len(chain) for chain in chains]
    return {"qubits": sum(lengths), "longest_chain": max(lengths, default=0)}
