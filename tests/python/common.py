"""The command line, whose figures the package must match, and what the tests share."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
HEFT = FIXTURES / "heft-example.json"
DRONE = ROOT / "examples" / "drone.json"
BINARY = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "dagwatt"
BASE = "https://example.org/dagwatt/"


def cli_text(*words, status=3, **options):
    """Options become flags. A missed request is a result too."""
    flags = []
    for name, value in options.items():
        flags.append("--" + name.replace("_", "-"))
        if value is not True:
            flags.append(",".join(map(str, value)) if isinstance(value, list) else str(value))
    done = subprocess.run([BINARY, *words, *flags], capture_output=True, text=True, check=False)
    assert done.returncode in (0, status), done.stderr
    return done.stdout


def cli(*words, **options):
    return json.loads(cli_text(*words, json=True, **options))


def earliest_finish(request, plan):
    for task in request.tasks_by_rank():
        plan.place(task, min((plan.finish_time(task, host), host) for host in request.hosts(task))[1])


def broken(request, plan):
    raise KeyError("a bug of my own")
