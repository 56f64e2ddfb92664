"""One job of the command line: build, load, run, store, report, track."""

import time
from functools import partial
from pathlib import Path
from typing import Any

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from annealab.cli.config import as_plain, build, current_sweep
from annealab.cli.mistakes import explain
from annealab.cli.summary import hint, summary
from annealab.cli.terminal import Terminal
from annealab.context import Context
from annealab.errors import AnnealabError, first_line
from annealab.problems.problem import Problem
from annealab.solve import solve_in
from annealab.solvers import Best
from annealab.tasks.protocol import Task
from annealab.tracking.run import Run, Sweep, Tracker
from annealab.tracking.store import is_finished, store


class ReportedError(Exception):
    """A job failed, and the user has been told why."""


def run_job(composed: DictConfig) -> None:
    sweep, folder = current_sweep(composed), Path(HydraConfig.get().runtime.output_dir)
    place = f"{sweep.job}: " if sweep and sweep.job else ""
    tracker: Tracker | None = None
    with Terminal() as terminal:
        try:
            config = as_plain(composed)
            tracker = build(config, "tracking")
            if run := _run(config, sweep, folder, terminal):
                if tracker:
                    tracker.announce(folder, sweep)
                store(run)
        except Exception as error:
            sentence = explain(error)
            terminal.tell(f"error: {place}{sentence or repr(error)}")
            if tracker and sweep:  # A sweep must not look complete when it is not.
                _track(
                    partial(tracker.log_failure, config, sweep, sentence or repr(error)), terminal
                )
            if sentence is None:
                raise
            raise ReportedError from None
        if run is None:
            terminal.print(f"{place}already finished")
            if tracker:
                _track(partial(tracker.catch_up, folder), terminal)
            return
        terminal.print(summary(run))
        if tracker:
            _track(partial(tracker.log, run), terminal)
    if run.result.status == "interrupted":
        raise KeyboardInterrupt


def _run(
    config: dict[str, Any], sweep: Sweep | None, folder: Path, terminal: Terminal
) -> Run | None:
    """None for a job of a sweep that an earlier start has finished."""
    limits = {key: config[key] for key in ("time_limit", "target", "threads")}
    new_context = partial(Context, config["seed"], progress=terminal.progress, **limits)
    # Everything is built before the graph is loaded, so that a mistake shows at once.
    new_context()
    source, make_problem = build(config, "instance"), build(config, "problem", _partial_=True)
    task: Task = build(config, "task")
    _check_combination(config, task)

    start = time.perf_counter()
    problem = make_problem(source.load(terminal.progress))
    loading = time.perf_counter() - start
    if sweep and is_finished(folder, config, problem.graph.fingerprint):
        return None
    solving = task.name == "solve"
    known = source.best_known(problem.graph) if solving else {}
    best_known = known.get(problem.key)

    reference = best_known if config["reference"] == "best_known" else config["reference"]
    if reference == "exact":
        reference = _optimum(problem, new_context(target=None), terminal) if solving else None
    result = task.run(problem, new_context(), reference)
    if best_known is None and known:
        terminal.tell(hint(source.title, problem.key, known))
    if reference is not None and config["reference"] == "exact":
        result.metrics["reference"] = reference
    result.metrics["seconds_instance"] = loading
    return Run(
        folder=folder,
        task=task.name,
        instance=source.title,
        problem=problem,
        result=result,
        best_known=best_known,
        config=config,
        sweep=sweep,
    )


def _check_combination(config: dict[str, Any], task: Task) -> None:
    reference = config["reference"]
    if isinstance(reference, str) and reference not in ("best_known", "exact"):
        raise AnnealabError(
            f"reference must be best_known, exact, a number or null, not {reference!r}."
        )
    if task.name != "solve" and config["decomposition"]:
        raise AnnealabError(f"task={task.name} measures one whole model; set decomposition=none.")


def _optimum(problem: Problem, context: Context, terminal: Terminal) -> float | None:
    """It gets a time limit of its own, as long as the run's."""
    result = solve_in(context, problem, Best(seconds=None))
    if result.status == "interrupted":
        raise KeyboardInterrupt
    if not result.optimal:
        terminal.tell("warning: reference=exact found no proof in time, so there is no TTS.")
    return result.value if result.optimal else None


def _track(log: partial[None], terminal: Terminal) -> None:
    try:
        with terminal.progress("Logging the run", None):
            log()
    except Exception as error:  # Whatever went wrong there, the result stands.
        cause = first_line(error)
        terminal.tell(
            f"warning: Tracking failed ({cause}); the run is on disk, and `annealab send` logs "
            "it later."
        )
