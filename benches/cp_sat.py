"""The shortest schedules of tests/fixtures/optima, by OR-Tools CP-SAT and by Frontier.

Prints each case's two makespans and times, and fails if a proved optimum is beaten or is not the one on record.
It then sets Frontier's least energies within a deadline against those that CP-SAT has on record.

usage: pip install ortools; cargo build --release; python3 benches/cp_sat.py target/release/dagwatt
"""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from ortools.sat.python import cp_model

OPTIMA = Path(__file__).parent.parent / "tests/fixtures/optima"
REQUEST = ["--algorithm", "frontier", "--reliability", "0.01", "--no-replicas", "--fastest", "--json"]
CORES = 2
PATIENCE_SECONDS = 20
# Frontier's time is the median of so many runs, each with its process start and its reading of the file.
RUNS = 5


class Answer(NamedTuple):
    makespan: float
    is_proved: bool
    seconds: float


def whole(time: float) -> int:
    if time != int(time):
        raise ValueError(f"CP-SAT needs whole times, not {time}")
    return int(time)


def model_of(project: dict) -> cp_model.CpModel:
    """One copy of each task at full speed. An edge's time counts unless both ends share a processor."""
    model, processors = cp_model.CpModel(), range(len(project["processors"]))
    times = {
        task["id"]: task["time"] if isinstance(task["time"], list) else [task["time"]] * len(processors)
        for task in project["tasks"]
    }
    horizon = whole(sum(map(max, times.values())) + sum(edge["time"] for edge in project["edges"]))
    makespan = model.new_int_var(0, horizon, "makespan")
    start = {task: model.new_int_var(0, horizon, f"start {task}") for task in times}
    finish = {task: model.new_int_var(0, horizon, f"finish {task}") for task in times}
    runs_on = {task: [model.new_bool_var(f"{task} on {k}") for k in processors] for task in times}
    for task in times:
        model.add_exactly_one(runs_on[task])
        model.add(finish[task] == start[task] + sum(whole(times[task][k]) * runs_on[task][k] for k in processors))
        model.add(makespan >= finish[task])
    for k in processors:
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(start[task], whole(times[task][k]), runs_on[task][k], "")
            for task in times
        )
        model.add(sum(whole(times[task][k]) * runs_on[task][k] for task in times) <= makespan)
    for edge in project["edges"]:
        sender, receiver = edge["from"], edge["to"]
        model.add(start[receiver] >= finish[sender])
        for k in processors:
            arrives = start[receiver] >= finish[sender] + whole(edge["time"])
            model.add(arrives).only_enforce_if(runs_on[sender][k], ~runs_on[receiver][k])
    # Identical processors could trade places, so the nth task keeps to the first n of them.
    if all(len(set(row)) == 1 for row in times.values()):
        for number, task in enumerate(times):
            model.add_bool_and(~choice for choice in runs_on[task][number + 1 :])
    model.minimize(makespan)
    return model


def by_cp_sat(path: Path) -> Answer:
    model, solver = model_of(json.loads(path.read_text())), cp_model.CpSolver()
    solver.parameters.num_workers = CORES
    solver.parameters.max_time_in_seconds = PATIENCE_SECONDS
    status = solver.solve(model)
    return Answer(solver.objective_value, status == cp_model.OPTIMAL, solver.wall_time)


def by_frontier(binary: str, path: Path) -> Answer:
    seconds = []
    for _ in range(RUNS):
        began = time.perf_counter()
        output = subprocess.run([binary, "schedule", path, *REQUEST], capture_output=True, check=True)
        seconds.append(time.perf_counter() - began)
    result = json.loads(output.stdout)
    is_proved = result["makespan"] <= result["makespan_lower_bound"] * (1 + 1e-7)
    return Answer(result["makespan"], is_proved, statistics.median(seconds))


def compare_deadlines(binary: str, cases: list[dict]) -> None:
    excesses, gaps = [], []
    for case in cases:
        request = ["--reliability", str(case["reliability"]), "--deadline", str(case["deadline"]), "--json"]
        output = subprocess.run([binary, "schedule", OPTIMA / case["file"], *request], capture_output=True, check=True)
        result = json.loads(output.stdout)
        excesses.append(result["energy"] / case["energy"] - 1)
        gaps.append(result["energy"] / result["energy_lower_bound"] - 1)
    print(f"Frontier meets all {len(cases)} deadlines, and proves {sum(gap <= 1e-7 for gap in gaps)} optimal.")
    for name, shares in [("energy against CP-SAT's", excesses), ("gap", gaps)]:
        print(f"Its {name} is {statistics.mean(shares):+.2%} on average, and {max(shares):+.2%} at worst.")


def compare_shortest(binary: str, cases: list[dict]) -> None:
    ratios = []
    for case in cases:
        path = OPTIMA / case["file"]
        theirs, ours = by_cp_sat(path), by_frontier(binary, path)
        if theirs.is_proved and theirs.makespan != case["shortest"]:
            sys.exit(f"{path.stem}: CP-SAT proves {theirs.makespan}, but answers.json has {case['shortest']}")
        print(
            f"{path.stem:30} CP-SAT {theirs.makespan:5.0f} in {theirs.seconds:6.3f} s, Frontier {ours.makespan:5.0f} in {ours.seconds:6.3f} s"
        )
        for proved, other in [(theirs, ours), (ours, theirs)]:
            if proved.is_proved and other.makespan < proved.makespan * (1 - 1e-7):
                sys.exit(f"{path.stem}: a proved optimum is beaten")
        if theirs.is_proved and ours.is_proved:
            ratios.append(theirs.seconds / ours.seconds)
    print(
        f"Both prove {len(ratios)} of {len(cases)}. At the median, Frontier is {statistics.median(ratios):.1f} times sooner."
    )


if __name__ == "__main__":
    answers = json.loads((OPTIMA / "answers.json").read_text())
    compare_shortest(sys.argv[1], [case for case in answers if "shortest" in case])
    compare_deadlines(sys.argv[1], [case for case in answers if "energy" in case])
