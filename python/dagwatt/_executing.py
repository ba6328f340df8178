"""Runs calls on an executor, a few at a time, and gives their results in order."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import TypeVar

T = TypeVar("T")

# How far the work may run ahead of its reader: for each local thread, and on an executor of unknown size.
LEAD_OF_THREAD = 8
LEAD_OF_EXECUTOR = 1000


def on_executor(calls: Iterable[Callable[[], T]], executor: Executor, lead: int) -> Generator[T, None, None]:
    """Whatever has not started is cancelled when the reader stops."""
    pending: deque[Future[T]] = deque()
    try:
        for call in calls:
            pending.append(executor.submit(call))
            while pending and (len(pending) >= lead or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def on_all_cores(calls: Iterable[Callable[[Callable[[], None]], T]]) -> Generator[T, None, None]:
    """Each call is handed a function to poll, which raises once the reader has stopped."""
    threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    has_stopped = threading.Event()

    def poll() -> None:
        if has_stopped.is_set():
            raise CancelledError

    with ThreadPoolExecutor(threads) as executor:
        try:
            yield from on_executor((partial(call, poll) for call in calls), executor, LEAD_OF_THREAD * threads)
        finally:
            has_stopped.set()
