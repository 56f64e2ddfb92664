"""What a run does with its problem: the options of the config group `task`."""

from annealab.tasks.embedding import Embedding
from annealab.tasks.gap import Gap
from annealab.tasks.persistency import Persistency
from annealab.tasks.solve import Solve

__all__ = ["Embedding", "Gap", "Persistency", "Solve"]
