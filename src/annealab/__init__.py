"""Graph problems on quantum and simulated annealers, with every answer checked."""

from annealab import (
    decompositions,
    formulations,
    instances,
    postprocess,
    reductions,
    samplers,
    solvers,
)
from annealab.context import Context
from annealab.errors import AnnealabError
from annealab.graph import Graph
from annealab.instances.formats import read_graph
from annealab.problems.k_colorable import KColorable
from annealab.problems.max_cut import MaxCut
from annealab.problems.stable_set import Clique, StableSet, VertexCover
from annealab.protocol import Solver
from annealab.result import Answer, Result
from annealab.samples import load_samples
from annealab.solve import solve
from annealab.solvers.qubo import QuboSolver

__all__ = [
    "AnnealabError",
    "Answer",
    "Clique",
    "Context",
    "Graph",
    "KColorable",
    "MaxCut",
    "QuboSolver",
    "Result",
    "Solver",
    "StableSet",
    "VertexCover",
    "decompositions",
    "formulations",
    "instances",
    "load_samples",
    "postprocess",
    "read_graph",
    "reductions",
    "samplers",
    "solve",
    "solvers",
]
