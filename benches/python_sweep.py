"""Times studies of 1,000 graphs of 100 tasks from Python, and prints the figures as JSON.

It also writes such graphs into the folder that it is given, with one time for each task, for saga_heft.py.
"""

import json
import re
import sys
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path
from statistics import median

import dagwatt

GRAPHS, TASKS, ROUNDS = 1000, 100, 3


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return median(once() for _ in range(ROUNDS))


def sweep(algorithm: str | dagwatt.Scheduler, processors: int, heterogeneity: float | None = None) -> dagwatt.Rows:
    # A target that HEFT meets, since its bound on energy takes longer than that of a miss.
    return dagwatt.sweep(
        "random", algorithm, size=TASKS, processors=processors, heterogeneity=heterogeneity, instances=GRAPHS, eta=0.9
    )


def loop() -> None:
    for seed in range(GRAPHS):
        dagwatt.schedule(dagwatt.generate("random", size=TASKS, processors=8, seed=seed), "heft")


def earliest_finish(request: dagwatt.Request, plan: dagwatt.Plan) -> None:
    for task in request.tasks_by_rank():
        plan.place(task, min((plan.finish_time(task, host), host) for host in request.hosts(task))[1])


def peak_megabytes_after(graphs: int) -> float:
    deque(dagwatt.iter_sweep("random", "heft", size=TASKS, processors=8, instances=graphs), maxlen=0)
    # `getrusage` would give the peak of the program that started this one, if that is higher.
    [kilobytes] = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text(encoding="utf-8"))
    return int(kilobytes) / 1000


def write_graphs(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for seed in range(1, GRAPHS + 1):
        file = dagwatt.generate("random", size=TASKS, processors=8, heterogeneity=0, seed=seed).to_dict()
        for task in file["tasks"]:
            task["time"] = task["time"][0]
        (folder / f"{seed}.json").write_text(json.dumps(file), encoding="utf-8")


if __name__ == "__main__":
    figures = {
        "megabytes": [peak_megabytes_after(GRAPHS), peak_megabytes_after(100 * GRAPHS)],
        "sweep": [seconds(lambda: sweep("heft", 8)), seconds(lambda: sweep("heft", 32))],
        "loop": seconds(loop),
        "own": seconds(lambda: sweep(dagwatt.Scheduler(earliest_finish), 8)),
        "identical": seconds(lambda: sweep("heft", 8, heterogeneity=0)),
        "makespan": sweep("heft", 8, heterogeneity=0).means[0]["makespan"],
    }
    write_graphs(Path(sys.argv[1]))
    print(json.dumps(figures))
