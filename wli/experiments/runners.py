"""Where tasks run: on this computer's cores, on a Dask cluster, or in the pool that visitors share."""

import itertools
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import nullcontext, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

import joblib
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor, get_reusable_executor

from wli.base.errors import InputError
from wli.experiments.cells import Result
from wli.experiments.engine import RESUME, Task, run_task

Finished = Generator[tuple[Task, list[Result]], None, None]

IDLE_SECONDS = 900
LEASE_SECONDS = 75
"""A job that nobody collects ends after this long. A browser may wake a hidden tab only once a minute."""
CONNECT_SECONDS = 10
CLUSTER_DEPTH = 256
"""The fewest tasks that are queued on a cluster, so that one which scales by demand sees some."""
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_LIFELINE = Pipe(duplex=False)
"""Nothing is ever written into it. It closes when this process ends, however that happens."""


class WorkerLost(InputError):
    """A worker process ended in the middle of a task."""

    def __init__(self, task: Task) -> None:
        super().__init__(
            f"A worker died while it ran the method {task.method.label!r} in trials "
            f"{task.first} to {task.stop - 1} at {task.cell}. It may have crashed or run out of memory. {RESUME}"
        )


def _fed(
    submit: Callable[..., Future], tasks: Iterable[Task], depth: int, deaths: tuple[type[BaseException], ...] = ()
) -> Finished:
    """Only `depth` tasks are queued at a time, so those who share a pool take turns, and can stop at once.

    An error among `deaths` is put down to the task that met it.
    """
    waiting, running = iter(tasks), dict[Future, Task]()
    try:
        while True:
            running |= {submit(run_task, task): task for task in itertools.islice(waiting, depth - len(running))}
            if not running:
                return
            for future in sorted(wait(running, return_when=FIRST_COMPLETED).done, key=lambda f: bool(f.exception())):
                if isinstance(future.exception(), deaths):
                    raise WorkerLost(running[future]) from future.exception()
                del running[future]
                yield future.result()
    finally:
        for future in running:
            future.cancel()


def _start_worker(lifeline: Connection, niceness: int) -> None:
    def end_with_the_parent() -> None:
        with suppress(OSError):
            lifeline.poll(None)
        os._exit(1)

    threading.Thread(target=end_with_the_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(niceness)


def _worker_options(niceness: int) -> dict[str, Any]:
    return {"initializer": _start_worker, "initargs": (_LIFELINE[0], niceness), "env": ONE_THREAD}


def on_cores(tasks: list[Task], jobs: int | None) -> Finished:
    """Run the tasks on this computer. The workers are new, so none holds an old copy of a module that was edited."""
    if (workers := min(jobs or joblib.cpu_count(), len(tasks))) <= 1:
        yield from map(run_task, tasks)
        return
    # Each worker has a pool to itself. When a worker of joblib.Parallel dies, all tasks fail, and none is named.
    pools, idle = (
        [ProcessPoolExecutor(1, **_worker_options(0)) for _ in range(workers)],
        SimpleQueue[ProcessPoolExecutor](),
    )

    def submit(*call: Any) -> Future:
        future = (pool := idle.get()).submit(*call)
        future.add_done_callback(lambda done: None if done.cancelled() or done.exception() else idle.put(pool))
        return future

    try:
        for pool in pools:
            idle.put(pool)
        yield from _fed(submit, tasks, workers, (BrokenProcessPool,))
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=True)


def on_cluster(tasks: list[Task], scheduler: Any) -> Finished:
    """`scheduler` is an address, or a Dask client, which is left open."""
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise InputError('A scheduler needs Dask. Install the extra: pip install ".[dask]"') from error
    try:
        opened = nullcontext(scheduler) if isinstance(scheduler, Client) else Client(scheduler, timeout=CONNECT_SECONDS)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}. Start one, or leave the scheduler out.") from error
    with opened as client:
        depth = max(CLUSTER_DEPTH, 4 * sum(client.nthreads().values()))
        yield from _fed(client.get_executor(pure=False).submit, tasks, depth, (KilledWorker,))


def _submit(function: Callable[..., Any], *arguments: Any) -> Future:
    """The shared pool starts when it is first needed, and again after a worker has died."""
    pool = get_reusable_executor(joblib.cpu_count(), timeout=IDLE_SECONDS, **_worker_options(niceness=10))
    return pool.submit(function, *arguments)


class PoolJob:
    """Tasks for the low-priority pool that all visitors share. A job that nobody collects any longer ends by itself."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._finished: deque[tuple[Task, list[Result]]] = deque()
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

    def collect(self) -> list[tuple[Task, list[Result]]]:
        """What has finished since the last call. A worker's error is raised once all before it is collected."""
        self._wanted_until = time.monotonic() + LEASE_SECONDS
        if self._failure is not None and not self._finished:
            raise self._failure
        return [self._finished.popleft() for _ in range(len(self._finished))]

    def cancel(self) -> None:
        self._is_cancelled = True
