"""Where tasks run: on this computer's cores, on a Dask cluster, or in the pool that visitors share."""

import itertools
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, Generic, TypeVar

import joblib
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from wli.base.errors import InputError
from wli.experiments.trials import Task, run_task

Finished = Iterator[tuple[Task, list[float]]]
Result = TypeVar("Result")

IDLE_SECONDS = 120
CONNECT_SECONDS = 10

_pool: ProcessPoolExecutor | None = None
_pool_lock = threading.Lock()


def on_cores(tasks: Iterable[Task], jobs: int | None) -> Finished:
    parallel = joblib.Parallel(n_jobs=jobs or -1, return_as="generator_unordered", batch_size=1)
    return parallel(joblib.delayed(run_task)(task) for task in tasks)


def on_cluster(tasks: Iterable[Task], address: str) -> Finished:
    try:
        from distributed import Client, as_completed
    except ImportError as error:
        raise InputError('--scheduler needs Dask. Install the extra: pip install ".[dask]"') from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}. Start one, or leave --scheduler out.") from error
    with client:
        for _, finished in as_completed(client.map(run_task, list(tasks), pure=False), with_results=True):
            yield finished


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
        environment = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        _pool = ProcessPoolExecutor(
            joblib.cpu_count(), timeout=IDLE_SECONDS, initializer=_yield_to_pages, env=environment
        )
        return _pool.submit(function, argument)


class PoolJob(Generic[Result]):
    """Work for the low-priority pool that all visitors share.

    Only about one task per core is queued at a time, and only `collect` queues more. So visitors take
    turns, and a job that nobody collects any longer ends by itself.
    """

    def __init__(self, function: Callable[[Any], Result], arguments: Iterable[Any]) -> None:
        self._function, self._waiting = function, iter(arguments)
        self._running: list[Future[Result]] = []
        self._lock = threading.Lock()
        self.collect()

    @property
    def is_finished(self) -> bool:
        return not self._running

    def wait(self, seconds: float) -> None:
        """Until a task finishes, or for `seconds`."""
        wait(self._running, seconds, FIRST_COMPLETED)

    def collect(self) -> list[Result]:
        with self._lock:
            finished = [future for future in self._running if future.done()]
            running = [future for future in self._running if future not in finished]
            arguments = itertools.islice(self._waiting, joblib.cpu_count() + 1 - len(running))
            self._running = running + [_submit(self._function, argument) for argument in arguments]
        return [future.result() for future in finished]

    def cancel(self) -> None:
        with self._lock:
            for future in self._running:
                future.cancel()
            self._waiting, self._running = iter(()), []
