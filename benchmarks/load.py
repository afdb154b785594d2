"""A class at once, on loopback. Every run is bounded in requests and in time.

In the first, 20 visitors arrive together. Five drag a tone without a pause, one runs 100 paired trials, and the others
open new draws on the pages, with a pause to think. In the second, five scan in place of dragging.
In the third, waves of 100 open one link and then a draw each. An earlier release meets the same visitors, in turns.
"""

import itertools
import random
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

import numpy as np
import psutil
from websockets.sync.client import connect

from benchmarks.harness import RELEASE, links_of, release, serve
from benchmarks.report import BLOCKS, pooled, table, timed
from benchmarks.visitor import PATIENCE_SECONDS, Visitor
from wli.trials.experiment import source_of
from wli.trials.trial import Signal
from wli.trials.views import places_of
from wli.ui.live import POLL_MILLISECONDS

VISITORS, DRAGGING = 20, 5
REQUESTS = 8
THINKING_SECONDS = (2.0, 8.0)
PAGES = ("", "", "Weights", "Lifting", "Guarantees", "Lessons", "Two_dimensions")
MANY_LINES = 100
TONES = {"name": "tones", "low": None, "high": None, "points": None}

Answers = list[tuple[float, bool]]
"""The seconds that each took, and whether it had its charts."""


class Server(NamedTuple):
    url: str
    pid: int
    query: Callable[..., str]


@contextmanager
def _visitor(server: Server) -> Iterator[Visitor]:
    address = f"{server.url.replace('http', 'ws')}/_stcore/stream"
    with connect(address, max_size=None, proxy=None, open_timeout=PATIENCE_SECONDS, ping_interval=None) as socket:
        yield Visitor(socket, server.query)


def _browse(server: Server, number: int) -> Answers:
    rng, answers = random.Random(number), []
    with _visitor(server) as visitor:
        for request in range(REQUESTS):
            answers.append(timed(visitor.open, rng.choice(PAGES), 1000 * number + request))
            until = time.monotonic() + rng.uniform(*THINKING_SECONDS)
            while time.monotonic() < until:
                time.sleep(POLL_MILLISECONDS / 1000)
                visitor.poll()
    return answers


def _drag(server: Server, number: int, finished: threading.Event) -> Answers:
    """Every place is new, and is sent the moment that the last is answered."""
    rng, answers = random.Random(number), []
    with _visitor(server) as visitor:
        visitor.open("", 1000 * number)
        old = places_of(source_of(Signal(), 1000 * number))[0].tolist()
        while not finished.is_set():
            tone = {"old": old, "place": [rng.uniform(-0.5, 0.49), rng.uniform(0.5, 2)]}
            answers.append(timed(visitor.hold, "second.spectrum", tone))
    return answers


def _scan(server: Server, number: int, finished: threading.Event) -> Answers:
    """One new map after another, each followed as a browser would."""
    answers, seeds = [], itertools.count(1000 * number)
    with _visitor(server) as visitor:
        while not finished.is_set():
            answers.append(timed(partial(visitor.open, up=TONES), "Scan", next(seeds)))
            while not finished.wait(POLL_MILLISECONDS / 1000) and visitor.poll():
                pass
    return answers


def _repeat(server: Server, finished: threading.Event) -> int:
    """Press "Run 100 times"; return how many progress reports came."""
    reports = 0
    with _visitor(server) as visitor:
        visitor.open("", 0)
        visitor.press("Run")
        while not finished.wait(POLL_MILLISECONDS / 1000) and visitor.poll():
            reports += 1
    return reports


def _follow_link(server: Server, number: int, together: threading.Barrier) -> Answers:
    with _visitor(server) as visitor:
        together.wait(PATIENCE_SECONDS)
        return [timed(visitor.open, "", 7), timed(visitor.open, "", 10**6 + number)]


def _megabytes(server: Server) -> float:
    process = psutil.Process(server.pid)
    return sum(member.memory_info().rss for member in (process, *process.children(recursive=True))) / 1e6


def _peak_during(server: Server, visits: list[Future[Answers]]) -> float:
    peak = 0.0
    while not all(visit.done() for visit in visits):
        peak = max(peak, _megabytes(server))
        time.sleep(0.3)
    return peak


def _row(name: str, answers: Answers, peak: float) -> tuple:
    """The answers come in the order of their visitors, so each block of the interval has visitors of its own."""
    seconds = [seconds for seconds, _ in answers]
    times = pooled(np.median, seconds), f"{np.percentile(seconds, 95):.2f}", f"{max(seconds):.2f}"
    return name, len(answers), sum(not drawn for _, drawn in answers), *(f"{t} s" for t in times), f"{peak:.0f} MB"


def _answers(visits: list[Future[Answers]]) -> Answers:
    return [answer for visit in visits for answer in visit.result()]


def _class(busy: Callable[..., Answers], doing: str, server: Server, pool: ThreadPoolExecutor) -> Iterator[tuple]:
    finished = threading.Event()
    repeating = pool.submit(_repeat, server, finished)
    drags = [pool.submit(busy, server, number, finished) for number in range(1, 1 + DRAGGING)]
    visits = [pool.submit(_browse, server, number) for number in range(1 + DRAGGING, VISITORS)]
    peak = _peak_during(server, visits)
    finished.set()
    if not repeating.result():
        raise SystemExit("The 100 trials made no progress.")
    yield _row(f"{VISITORS} visitors, {DRAGGING} {doing}: the others' pages", _answers(visits), peak)
    yield _row(f"The {DRAGGING} who are {doing}", _answers(drags), peak)


def crowds(servers: dict[str, Server], pool: ThreadPoolExecutor) -> Iterator[tuple]:
    """The servers take the waves in turns, since the machine's speed drifts."""
    answers, peaks = {name: Answers() for name in servers}, dict.fromkeys(servers, 0.0)
    for wave, (name, server) in itertools.product(range(BLOCKS), servers.items()):
        together = threading.Barrier(MANY_LINES)
        visits = [
            pool.submit(_follow_link, server, wave * MANY_LINES + number, together) for number in range(MANY_LINES)
        ]
        peaks[name] = max(peaks[name], _peak_during(server, visits))
        answers[name] += _answers(visits)
    return (_row(f"{name}: {BLOCKS} waves of {MANY_LINES} visitors", answers[name], peaks[name]) for name in servers)


def classes(
    busy: Callable[..., Answers], doing: str, servers: dict[str, Server], pool: ThreadPoolExecutor
) -> Iterator[tuple]:
    for name, server in servers.items():
        yield from ((f"{name}: {case}", *figures) for case, *figures in _class(busy, doing, server, pool))


def main() -> None:
    rows: list[tuple] = []
    for run in (partial(classes, _drag, "dragging"), partial(classes, _scan, "scanning"), crowds):
        with (
            release(RELEASE) as folder,
            serve() as new,
            serve(checkout=folder) as old,
            ThreadPoolExecutor(MANY_LINES) as pool,
        ):
            servers = {name: Server(*running, links_of(folder)) for name, running in (("Now", new), (RELEASE, old))}
            for name, server in servers.items():
                with _visitor(server) as visitor:
                    visitor.open("", 0)
                print(f"{name}, idle: {_megabytes(server):.0f} MB")
            rows += run(servers, pool)
    table(("Case", "Answers", "Errors", "Median", "95%", "Slowest", "Peak memory, with workers"), rows)
    if any(row[2] for row in rows):
        raise SystemExit(1)


if __name__ == "__main__":
    main()
