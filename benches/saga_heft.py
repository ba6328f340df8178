"""Times anrg-saga's HEFT on a project whose tasks have one time each, or on a folder of them.

Prints the total seconds and the mean makespan as JSON.
Optional, since anrg-saga's licence is non-commercial: see docs/performance.md.
"""

import json
import sys
import time
from pathlib import Path

from saga import Network, TaskGraph
from saga.schedulers import HeftScheduler


def run(path: Path) -> tuple[float, float]:
    project = json.loads(path.read_text(encoding="utf-8"))
    speeds = [(processor["id"], processor.get("speed", 1)) for processor in project["processors"]]
    links = [(a, b, 1e30 if a == b else 1) for a, _ in speeds for b, _ in speeds if a <= b]
    network = Network.create(speeds, links)
    graph = TaskGraph.create(
        [(task["id"], task["time"]) for task in project["tasks"]],
        [(edge["from"], edge["to"], edge["time"]) for edge in project["edges"]],
    )
    start = time.perf_counter()
    schedule = HeftScheduler().schedule(network, graph)
    return time.perf_counter() - start, schedule.makespan


if __name__ == "__main__":
    given = Path(sys.argv[1])
    seconds, makespans = zip(*map(run, sorted(given.iterdir()) if given.is_dir() else [given]), strict=True)
    print(json.dumps({"seconds": sum(seconds), "makespan": sum(makespans) / len(makespans)}))
