"""Where tasks run: on this computer's cores, on a Dask cluster, or in the pool that visitors share."""

import itertools
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import nullcontext
from typing import Any, Generic, TypeVar

import joblib
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from wli.base.errors import InputError
from wli.experiments.engine import Mark, Task, run_task

Finished = Iterator[tuple[Task, list[Mark]]]
Result = TypeVar("Result")

IDLE_SECONDS = 120
CONNECT_SECONDS = 10
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

_pool: ProcessPoolExecutor | None = None
_pool_lock = threading.Lock()


def on_cores(tasks: list[Task], jobs: int | None) -> Finished:
    """The workers are new, so none holds a module as it was before its user edited it."""
    if (workers := min(jobs or joblib.cpu_count(), len(tasks))) <= 1:
        yield from map(run_task, tasks)
        return
    pool = ProcessPoolExecutor(workers, env=ONE_THREAD)
    try:
        job = PoolJob(run_task, tasks, pool.submit, 2 * workers)
        while not job.is_finished:
            job.wait(None)
            yield from job.collect()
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


def _submit(function: Callable[[Any], Result], argument: Any) -> Future[Result]:
    global _pool
    with _pool_lock:
        if _pool is not None:
            try:
                return _pool.submit(function, argument)
            except BrokenProcessPool:
                pass
        _pool = ProcessPoolExecutor(
            joblib.cpu_count(), timeout=IDLE_SECONDS, initializer=_yield_to_pages, env=ONE_THREAD
        )
        return _pool.submit(function, argument)


class PoolJob(Generic[Result]):
    """Work for a pool, by default the low-priority one that all visitors share.

    Only about one task per core is queued at a time, and only `collect` queues more. So visitors take
    turns, and a job that nobody collects any longer ends by itself.
    """

    def __init__(
        self,
        function: Callable[[Any], Result],
        arguments: Iterable[Any],
        submit: Callable[..., Future[Result]] = _submit,
        depth: int | None = None,
    ) -> None:
        self._function, self._waiting = function, iter(arguments)
        self._submit, self._depth = submit, depth or joblib.cpu_count() + 1
        self._running: list[Future[Result]] = []
        self._lock = threading.Lock()
        self.collect()

    @property
    def is_finished(self) -> bool:
        return not self._running

    def wait(self, seconds: float | None) -> None:
        """Until a task finishes, or for `seconds`."""
        wait(self._running, seconds, FIRST_COMPLETED)

    def collect(self) -> list[Result]:
        with self._lock:
            finished = [future for future in self._running if future.done()]
            running = [future for future in self._running if future not in finished]
            arguments = itertools.islice(self._waiting, self._depth - len(running))
            self._running = running + [self._submit(self._function, argument) for argument in arguments]
        return [future.result() for future in finished]

    def cancel(self) -> None:
        with self._lock:
            for future in self._running:
                future.cancel()
            self._waiting, self._running = iter(()), []
