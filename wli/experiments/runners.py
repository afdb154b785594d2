"""Where tasks run: on this computer's cores, on a Dask cluster, or in the pool that visitors share."""

import itertools
import os
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, TypeVar

import joblib
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from wli.errors import InputError
from wli.experiments.trials import Task, run_task

Finished = Iterator[tuple[Task, list[float]]]
Result = TypeVar("Result")

IDLE_SECONDS = 120
HEARTBEAT_SECONDS = 0.25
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


def in_shared_pool(function: Callable[[Any], Result], arguments: Iterable[Any]) -> Generator[list[Result], None, None]:
    """Yield what has finished, at least four times a second, from low-priority workers.

    A caller keeps only a task or so per core in the queue, so visitors take turns. Closing the generator
    withdraws what has not started.
    """
    waiting, running = iter(arguments), set[Future[Result]]()
    try:
        while True:
            room = joblib.cpu_count() + 1 - len(running)
            running |= {_submit(function, argument) for argument in itertools.islice(waiting, room)}
            if not running:
                return
            finished, running = wait(running, HEARTBEAT_SECONDS, FIRST_COMPLETED)
            yield [future.result() for future in finished]
    finally:
        for future in running:
            future.cancel()
