"""A class at once: 20 visitors on loopback, each over its own WebSocket as a browser would be.

One of them runs 100 paired trials. The others open new draws on the pages, with a pause to think.
The run is bounded in requests and in time.
"""

import random
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from benchmarks.harness import serve
from benchmarks.report import table
from wli.scenario import codec
from wli.scenario.model import changed
from wli.scenario.presets import DEFAULT

VISITORS = 20
REQUESTS = 8
THINKING_SECONDS = (2.0, 8.0)
PATIENCE_SECONDS = 120
PAGES = ("", "", "Weights", "Lifting", "Guarantees", "Lessons", "Two_dimensions")


def _ask(socket: Any, page: str, seed: int, press: str | None = None, page_hash: str = "") -> None:
    message = BackMsg()
    message.rerun_script.page_name = page
    message.rerun_script.query_string = f"s={codec.to_token(changed(DEFAULT, {'data.seed': seed}))}"
    if press:
        message.rerun_script.page_script_hash = page_hash
        message.rerun_script.widget_states.widgets.add(id=press, trigger_value=True)
    socket.send(message.SerializeToString())


def _messages(socket: Any) -> list[Any]:
    """What the server sends until its script ends, or starts over."""
    messages = []
    while not (message := ForwardMsg.FromString(socket.recv(PATIENCE_SECONDS))).HasField("script_finished"):
        messages.append(message)
    return messages


def _elements(socket: Any) -> list[Any]:
    return [message.delta.new_element for message in _messages(socket)]


def _visit(address: str, number: int) -> list[tuple[float, bool]]:
    rng, results = random.Random(number), []
    with connect(address, max_size=None, proxy=None) as socket:
        for request in range(REQUESTS):
            began = time.perf_counter()
            _ask(socket, rng.choice(PAGES), 1000 * number + request)
            kinds = {element.WhichOneof("type") for element in _elements(socket)}
            results.append((time.perf_counter() - began, "plotly_chart" in kinds and "exception" not in kinds))
            time.sleep(rng.uniform(*THINKING_SECONDS))
    return results


def _sweep(address: str, finished: threading.Event) -> int:
    """Press "Run 100 times"; return how many progress reports came."""
    reports = 0
    with connect(address, max_size=None, proxy=None) as socket:
        _ask(socket, "", 0)
        messages = _messages(socket)
        buttons = (message.delta.new_element.button for message in messages)
        page_hash = next(message.navigation.page_script_hash for message in messages if message.HasField("navigation"))
        _ask(socket, "", 0, next(button.id for button in buttons if button.label.startswith("Run")), page_hash)
        while not finished.is_set() and (count := sum(element.HasField("progress") for element in _elements(socket))):
            reports += count
    return reports


def _megabytes(process: psutil.Process) -> float:
    return sum(member.memory_info().rss for member in (process, *process.children(recursive=True))) / 1e6


def main() -> None:
    with serve() as server, ThreadPoolExecutor(VISITORS) as pool:
        address, process = f"{server.url.replace('http', 'ws')}/_stcore/stream", psutil.Process(server.pid)
        with connect(address, max_size=None, proxy=None) as socket:
            _ask(socket, "", 0)
            _elements(socket)
        memory, finished = [_megabytes(process)], threading.Event()
        sweep = pool.submit(_sweep, address, finished)
        visits = [pool.submit(_visit, address, number) for number in range(1, VISITORS)]
        while not all(visit.done() for visit in visits):
            memory.append(_megabytes(process))
            time.sleep(0.5)
        finished.set()
        results = [result for visit in visits for result in visit.result()]
        reports = sweep.result()
    latencies, errors = sorted(seconds for seconds, _ in results), sum(not drawn for _, drawn in results)
    times = (statistics.median(latencies), latencies[int(0.95 * len(latencies))], latencies[-1])
    table(
        ("Visitors", "Pages", "Errors", "Median", "95%", "Slowest", "Memory, idle to peak", "Sweep's progress reports"),
        [
            (
                VISITORS,
                len(results),
                errors,
                *(f"{t:.2f} s" for t in times),
                f"{memory[0]:.0f} to {max(memory):.0f} MB",
                reports,
            )
        ],
    )
    if errors or not reports:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
