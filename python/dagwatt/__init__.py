"""Schedules task graphs on heterogeneous processors for low energy under a reliability target.

>>> import dagwatt
>>> project = dagwatt.build({"A": [2, 4], "B": [3, 3], "C": [9, 5]}, [("A", "B"), ("A", "C")])
>>> dagwatt.schedule(project, algorithm="heft").makespan
7.0

Get a project from `read`, `build`, `generate` or `from_networkx`. Then `schedule` it, `check` anyone's schedule of
it, or `compare` algorithms on it. `sweep` runs algorithms over many graphs. Wherever an algorithm is named, a
function of your own may stand: see `Scheduler`.
"""

from ._building import build, generate
from ._native import VERSION, Cost, Plan, Request, algorithms
from ._networkx import from_networkx, to_networkx
from ._project import Project
from ._reading import read
from ._results import Check, Result, Slot, Violation
from ._scheduler import Scheduler
from ._scheduling import check, compare, schedule
from ._sweep import Rows, Sweep, iter_sweep, sweep
from .errors import DagwattWarning, Error, InputError, UnreachableError

__version__ = VERSION

__all__ = [
    "Check",
    "Cost",
    "DagwattWarning",
    "Error",
    "InputError",
    "Plan",
    "Project",
    "Request",
    "Result",
    "Rows",
    "Scheduler",
    "Slot",
    "Sweep",
    "UnreachableError",
    "Violation",
    "algorithms",
    "build",
    "check",
    "compare",
    "from_networkx",
    "generate",
    "iter_sweep",
    "read",
    "schedule",
    "sweep",
    "to_networkx",
]
