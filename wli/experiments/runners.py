"""Where tasks run: on this computer's cores, on a Dask cluster, or in the pool that visitors share."""

import itertools
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import nullcontext
from typing import Any

import joblib
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from wli.base.errors import InputError
from wli.experiments.engine import Mark, Task, run_task

Finished = Iterator[tuple[Task, list[Mark]]]

IDLE_SECONDS = 900
LEASE_SECONDS = 75
"""A job that nobody collects ends after this long. A browser may wake a hidden tab only once a minute."""
CONNECT_SECONDS = 10
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

_pool: ProcessPoolExecutor | None = None
_pool_lock = threading.Lock()


def _fed(submit: Callable[..., Future], tasks: Iterable[Task], depth: int) -> Finished:
    """Only `depth` tasks are queued at a time, so those who share a pool take turns, and can stop at once."""
    waiting, running = iter(tasks), set[Future]()
    try:
        while running := running | {submit(run_task, task) for task in itertools.islice(waiting, depth - len(running))}:
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in finished)
    finally:
        for future in running:
            future.cancel()


def on_cores(tasks: list[Task], jobs: int | None) -> Finished:
    """Run the tasks on this computer. The workers are new, so none holds an old copy of a module that was edited."""
    if (workers := min(jobs or joblib.cpu_count(), len(tasks))) <= 1:
        yield from map(run_task, tasks)
        return
    pool = ProcessPoolExecutor(workers, env=ONE_THREAD)
    try:
        yield from _fed(pool.submit, tasks, 2 * workers)
    finally:
        pool.shutdown(kill_workers=True)


def on_cluster(tasks: list[Task], scheduler: Any) -> Finished:
    """`scheduler` is an address, or a Dask client, which is left open."""
    try:
        from distributed import Client, as_completed
    except ImportError as error:
        raise InputError('A scheduler needs Dask. Install the extra: pip install ".[dask]"') from error
    try:
        opened = nullcontext(scheduler) if isinstance(scheduler, Client) else Client(scheduler, timeout=CONNECT_SECONDS)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}. Start one, or leave the scheduler out.") from error
    with opened as client:
        for future in as_completed(client.map(run_task, tasks, pure=False)):
            yield future.result()


def _yield_to_pages() -> None:
    if hasattr(os, "nice"):
        os.nice(10)


def _submit(function: Callable[..., Any], *arguments: Any) -> Future:
    global _pool
    with _pool_lock:
        if _pool is not None:
            try:
                return _pool.submit(function, *arguments)
            except BrokenProcessPool:
                pass
        _pool = ProcessPoolExecutor(
            joblib.cpu_count(), timeout=IDLE_SECONDS, initializer=_yield_to_pages, env=ONE_THREAD
        )
        return _pool.submit(function, *arguments)


class PoolJob:
    """Tasks for the low-priority pool that all visitors share. A job that nobody collects any longer ends by itself."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._finished: deque[tuple[Task, list[Mark]]] = deque()
        self._failure: Exception | None = None
        self._wanted_until, self._is_cancelled = time.monotonic() + LEASE_SECONDS, False
        self._feeder = threading.Thread(target=self._feed, args=(tasks,), daemon=True)
        self._feeder.start()

    def _feed(self, tasks: Iterable[Task]) -> None:
        wanted = itertools.takewhile(lambda _: not self._is_cancelled and time.monotonic() < self._wanted_until, tasks)
        try:
            self._finished.extend(_fed(_submit, wanted, joblib.cpu_count() + 1))
            # The pool's threads hold on to the last task and result, which may carry a visitor's own record.
            _submit(int)
        except Exception as error:
            self._failure = error

    @property
    def is_finished(self) -> bool:
        return not self._feeder.is_alive() and not self._finished and self._failure is None

    def collect(self) -> list[tuple[Task, list[Mark]]]:
        """What has finished since the last call. A worker's error is raised once all before it is collected."""
        self._wanted_until = time.monotonic() + LEASE_SECONDS
        if self._failure is not None and not self._finished:
            raise self._failure
        return [self._finished.popleft() for _ in range(len(self._finished))]

    def cancel(self) -> None:
        self._is_cancelled = True
