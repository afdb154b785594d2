"""The small curve of error against strength that lies along each Strength slider."""

import math
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.figures.scans import LEAST_ERROR
from wli.scenario.model import Scenario
from wli.scenario.scans import plans
from wli.scenario.scans.answers import answer
from wli.ui import live
from wli.ui.board.component import mount
from wli.weights.matrices import MAX_STRENGTH

MOST_SECONDS = 15
"""The most work for a curve, in seconds of one core.

Nobody asked for it, so a costlier one is left to the Scan page.
"""
LEAST_RATIO = 2.0
"""A curve fills its height only if its errors differ by this factor."""


def _trend(plan: Plan, placed: Results, slot: str) -> dict[str, Any]:
    results = {values[0]: placed.by_number(slot, values)[0] for values in sorted(plan.levels)}
    depths = {
        x: math.log(max(result.error, LEAST_ERROR)) for x, result in results.items() if result.success is not None
    }
    low = min(depths.values(), default=0)
    rise = max(max(depths.values(), default=0) - low, math.log(LEAST_RATIO))
    points = [
        (x / MAX_STRENGTH, (depths[x] - low) / rise if x in depths else None, result.success)
        for x, result in results.items()
    ]
    return {
        "points": points * bool(depths),
        "words": f"The curve is the error, on a log scale: {answer(plan, placed, slot)}",
    }


@st.fragment
def follow(scenario: Scenario) -> None:
    methods = {slot: chosen for slot in ("first", "second") if "strength" in (chosen := getattr(scenario, slot)).in_use}
    trends, is_running = {}, False
    try:
        plans.require_affordable(plan := plans.strength_plan(scenario.trial, *methods.items()), Results(), MOST_SECONDS)
    except InputError:
        live.drop("trends")
    else:
        job = live.Live("trends", plan, runs_unasked=True)
        # The first run only asks the browser to call again, which it does once the visitor stops dragging.
        if not job.is_new:
            job.feed()
        if job.is_finished:
            trends = {f"{slot}.strength": _trend(plan, plan.by_place(job.results), slot) for slot in methods}
        is_running = job.is_running
    mount("trends", "channel-trends", {"trends": trends})
    live.poll("trends", is_running)
