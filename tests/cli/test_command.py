import json
import subprocess
import sys

import pytest
from hydra import compose, initialize_config_dir
from support import REPOSITORY

import annealab
from annealab.cli.config import as_plain, build

OPTIONS = sorted(f"{f.parent.name}={f.stem}" for f in (REPOSITORY / "conf").glob("*/*.yaml"))


@pytest.mark.parametrize("option", OPTIONS)
def test_every_option_builds_from_public_names(option):
    needs = {
        "instance=file": ["instance.path=x"],
        "formulation=fixed_size": ["formulation.size=3"],
    }.get(option, [])
    with initialize_config_dir(str(REPOSITORY / "conf"), version_base="1.3"):
        config = as_plain(compose("config", [option, *needs]))
    assert build(config, "instance").title
    assert build(config, "task").name
    assert callable(build(config, "problem", _partial_=True))
    for line in (REPOSITORY / "conf" / f"{option.replace('=', '/')}.yaml").read_text().splitlines():
        if "_target_: annealab" in line:
            module, _, name = line.split()[1].rpartition(".")
            assert module.count(".") <= 1
            assert name in __import__(module, fromlist=["__all__"]).__all__


def test_the_default_run_from_the_shell(root):
    command = [sys.executable, REPOSITORY / "run.py", "tracking=none"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "value   5 (checked, best known 5)" in printed
    (file,) = root.glob("outputs/*/*/result.json")
    result = json.loads(file.read_text(), parse_constant=pytest.fail)
    assert result["instance"] | {"fingerprint": ""} == {
        "name": "paley101",
        "n": 101,
        "m": 2525,
        "fingerprint": "",
    }
    expected = {"format": 1, "task": "solve", "status": "finished", "problem": "stable_set"}
    expected |= {"value": 5, "bound": None, "optimal": False, "backend": "classical"}
    assert expected.items() <= result.items()
    squares = {x * x % 101 for x in range(1, 101)}
    assert not squares & {(u - v) % 101 for u in result["solution"] for v in result["solution"]}
    assert annealab.load_samples(file.parent).states.shape == (1000, 101)


def test_an_unreached_reference_gives_only_a_lower_limit(command):
    metrics = command("reference=6", "solver.num_reads=10").result["metrics"]
    assert (metrics["tts"], metrics["tts_high"]) == (None, None)
    assert metrics["tts_low"] > 0


def test_a_path_with_awkward_characters(command, root):
    path = root / "my graph [1], é~.txt"
    path.write_text("a b\nb c\n")
    assert command("instance=file", f"instance.path={path}").result["solution"] == ["a", "c"]


def test_a_best_value_for_another_problem_is_a_hint(command, mirror):
    outcome = command("instance.name=C125.9", "solver.num_reads=10")
    assert "problem=clique" in outcome.err
    assert outcome.result["best_known"] is None


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("instance.name=paley10", "did you mean paley101"),
        ("solver=nael", "did you mean neal"),
        ("solver=null", "one of its options"),
        ("solver.num_read=5", "did you mean solver.num_reads"),
        ("solver.num_reads=0", "at least 1,"),
        ("instance.p=0.5", "instance=gnp"),
        ("instance=file", "Give instance.path a value"),
        ("instance=file instance.path=absent", "No such file"),
        ("formulation.beta=1/0", "formulation.beta divides by zero"),
        ("formulation.beta=1,2", "add -m"),
        ("time_limit=soon", "time_limit must be"),
        ("solver=neal solver.beta_range=neal", "beta_range"),
        ("+solver@postprocess.solver=neal", "contains itself"),
        ("+solver.colour=1", "takes no colour"),
        ("problem=max_cut decomposition=splitting", "does not fit problem=max_cut"),
        ("problem=max_cut postprocess=recalculate", "does not fit problem=max_cut"),
        ("problem=max_cut reduction=kernel", "does not fit problem=max_cut"),
        ("formulation=ising", "is for problem=max_cut"),
        ("formulation=fixed_size", "Give formulation.size a value"),
        ("problem=k_colorable problem.k=0", "at least 1"),
        ("decomposition=grid", "use decomposition=separator"),
        ("solver=rydberg", "king's graph"),
        ("solver=rydberg instance=kings_grid instance.weights=random", "instance.weights=unit"),
        ("solver=rydberg instance=kings_grid", "decomposition=grid"),
        ("solver=sa_clique instance.weights=random", "instance.weights=unit"),
        ("solver=emulator solver.chip=2x", "decomposition=splitting decomposition.limit=48"),
        ("solver=emulator solver.chip=pegasus", "one of 2x"),
        ("solver=qpu", "DWAVE_API_TOKEN, or use solver=emulator"),
        ("solver=hybrid", "DWAVE_API_TOKEN, or use solver=subqubo"),
        ("solver=aquila instance=kings_grid instance.rows=3 instance.columns=3", "solver=rydberg"),
        ("task=gap", "1 to 18 variables"),
        ("task=gap task.chip=2x", "2000q, advantage or the path"),
        ("task=persistency decomposition=splitting", "decomposition=none"),
        ("instance=suitesparse instance.name=../../x", "group and name"),
        (
            "instance=gnp instance.n=20000 instance.p=0.001 problem=clique",
            "decomposition=splitting",
        ),
        (
            "instance=gnp instance.n=20000 instance.p=0.001 decomposition=ch",
            "decomposition=separator",
        ),
        ("reference=soon", "best_known, exact"),
        ("instance=atlas instance.index=1253", "whole number from 0 to 1252"),
    ],
)
def test_a_mistake_gets_one_sentence(command, arguments, advice):
    outcome = command(*arguments.split())
    assert outcome.status == 1
    assert advice in outcome.err
    assert len(outcome.err.splitlines()) == 1


def test_a_problem_chooses_its_formulation_and_the_command_line_wins(command):
    small = "instance=atlas", "solver.num_reads=10"
    colouring = command(*small, "problem=k_colorable", "problem.k=3", "reference=exact").result
    assert colouring["config"]["formulation"]["_target_"].endswith("Nonlinear")
    assert (len(colouring["solution"]), colouring["value"]) == (3, 5)
    assert colouring["metrics"]["success_probability"] > 0
    linear = command(*small, "problem=k_colorable", "formulation=linear", "formulation.c1=1/2")
    assert linear.result["metrics"]["variables"] == 2 * (5 + 5) + 5
    assert "below 1" in linear.err


def test_a_task_that_only_measures_has_no_value(command):
    outcome = command(
        "task=persistency", "instance=hamming", "instance.distance=2", "problem=clique"
    )
    result = outcome.result
    assert (result["value"], result["solution"], result["optimal"]) == (None, None, False)
    assert [result["metrics"][name] for name in ("strong", "weak", "probing")] == [0, 100, 100]
    assert "100% weak" in outcome.out


def test_a_task_that_only_measures_proves_no_reference(command):
    outcome = command("task=persistency", "instance=atlas", "reference=exact")
    assert "reference" not in outcome.result["metrics"]


def test_a_decomposition_tables_its_calls_and_has_no_raw_metrics(command):
    outcome = command("decomposition=simple_ch", "instance.name=paley61", "solver.num_reads=10")
    metrics = outcome.result["metrics"]
    assert not [name for name in metrics if name.startswith(("raw_", "tts"))]
    assert (
        len((outcome.folder / "calls.csv").read_text().splitlines()) == 1 + metrics["solver_calls"]
    )


def test_a_name_cannot_command_the_terminal(root):
    command = [sys.executable, REPOSITORY / "run.py", "instance=file", "instance.path=a\x1b[2Jb"]
    told = subprocess.run([*command, "tracking=none"], capture_output=True, text=True).stderr
    assert "a\\x1b[2Jb" in told
    assert "\x1b" not in told
