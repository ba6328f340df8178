"""The keyword arguments, which are the command line's flags in snake case, and their way into Rust."""

import difflib
import json
import math
import operator
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from ._native import MOST_BYTES
from .errors import InputError

Path = str | os.PathLike[str]
Bounds = Literal["none", "quick", "search"]


class ChipOptions(TypedDict, total=False):
    """What a project runs on. A quantity is a number in the project's unit, or text such as "30Hz"."""

    platform: Path | None
    times_from: str | Sequence[str] | None
    period: float | str | None
    fit: float | None
    battery: float | str | None
    board_power: float | str | None


class RequestOptions(ChipOptions, total=False):
    """What is asked of any schedule."""

    reliability: float | str | None
    eta: float | None
    failure_probability: float | str | None
    failures_per_hour: float | str | None
    recovery: Literal["replicas", "standby"] | None
    energy_budget: float | str | None
    deadline: float | str | None
    fastest: bool | None


class SearchOptions(RequestOptions, total=False):
    """A request, with the options that reach Frontier in a comparison."""

    no_replicas: bool | None
    effort: float | None


class ScheduleOptions(SearchOptions, total=False):
    """A request, with the options that tune single algorithms."""

    frequency: Literal["max", "soea", "fa"] | None
    ell: int | None
    alpha: float | None
    theta: float | None


class ReadOptions(ChipOptions, total=False):
    """How to read a file, and what to assume where it is silent."""

    fields: str | Sequence[str] | Mapping[str, str] | None
    sheets: str | Sequence[str] | None
    format: str | None
    take: str | Sequence[str] | None
    leave_out: str | Sequence[str] | None
    time_unit: str | None
    processors: int | None
    speeds: Sequence[float] | None
    bandwidth: float | None
    work_rate: float | None
    missing_weight: float | None
    heterogeneity: float | None
    seed: int | None
    keep_fault_rates: bool | None


TARGETS = ("reliability", "eta", "failure_probability", "failures_per_hour")
LISTS = ("times_from", "fields", "sheets", "take", "leave_out")


def given(options: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """Keep the options that are set, in the form that Rust reads. A misspelt one is an error."""
    for name in options.keys() - known:
        likely = difflib.get_close_matches(name, known, n=1)
        advice = f"did you mean {likely[0]!r}?" if likely else f"choose from {', '.join(known)}"
        raise TypeError(f"there is no option {name!r} here; {advice}")
    kept = {name: value for name, value in options.items() if value is not None}
    if len(targets := [name for name in TARGETS if name in kept]) > 1:
        raise InputError(f"give either {targets[0]} or {targets[1]}, not both")
    if isinstance(kept.get("fields"), Mapping):
        kept["fields"] = [f"{name}={role}" for name, role in kept["fields"].items()]
    for name in kept.keys() & LISTS:
        kept[name] = [str(item) for item in listed(kept[name])]
    platform = kept.get("platform")
    if isinstance(platform, os.PathLike) or (isinstance(platform, str) and os.path.isfile(platform)):
        kept["platform"] = read_bytes(platform).decode(errors="replace")
    return kept


def listed(value: Any) -> list[Any]:
    """Take one value for a list of one."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def whole(name: str, value: Any) -> int:
    """Check a seed or a count."""
    if not hasattr(value, "__index__") or not 0 <= value < 2**64:
        raise InputError(f"{name} is {value!r}, but must be a whole number from 0 to 2**64 - 1")
    return operator.index(value)


def read_bytes(path: Path) -> bytes:
    """One byte past the limit is enough for a refusal, however large the file."""
    with open(path, "rb") as file:
        return file.read(MOST_BYTES + 1)


def to_json(value: Any) -> str:
    """Write Python's and NumPy's values as JSON, with an error that says where a bad one is."""
    return json.dumps(plain(value, ()))


def plain(value: Any, place: tuple[str, ...]) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{' of '.join(place)} is {value}, but must be a finite number")
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        owner = (repr(value["id"]), *place[1:]) if isinstance(value.get("id"), str) else place
        return {str(key): plain(item, (str(key), *owner)) for key, item in value.items()}
    if isinstance(value, Sequence):
        return [plain(item, place) for item in value]
    return float(value) if hasattr(value, "__float__") else str(value)
