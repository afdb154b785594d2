"""Error against noise, and the chance of resolving two tones against their separation."""

from wli.experiments.plan import Plan
from wli.experiments.results import Results, rate_interval
from wli.figures.chart import Chart
from wli.figures.methods import method_line


def error_chart(plan: Plan, results: Results) -> Chart:
    first = plan.cells[0]
    title = f"Median error: K = {first.tones} tones, M = {first.kept} of {first.size} samples"
    chart = Chart(title, "SNR (dB)", "Relative error over all samples", log_y=True)
    chart.layout["yaxis"]["dtick"] = 1
    for method in plan.methods:
        errors = [results.median_error(method, cell) for cell in plan.cells]
        method_line(chart, method, [cell.snr_db for cell in plan.cells], errors)
    return chart


def separation_chart(plan: Plan, results: Results) -> Chart:
    title = f"Two tones at {plan.cells[0].snr_db:g} dB, M = {plan.cells[0].kept}, with 95% intervals"
    axis = "Separation (FFT bins, 1/N; log scale)"
    chart = Chart(title, axis, "Chance of resolving them", log_x=True, y_range=(-0.03, 1.03))
    for number, method in enumerate(plan.methods):
        tallies = [results.tally(method, cell) for cell in plan.cells]
        rates, intervals = [t.rate for t in tallies], [rate_interval(t.recovered, t.solved) for t in tallies]
        bars = {
            "array": [high - rate for rate, (_, high) in zip(rates, intervals, strict=True)],
            "arrayminus": [rate - low for rate, (low, _) in zip(rates, intervals, strict=True)],
        }
        # A small sideways shift keeps the methods' intervals from hiding one another.
        shift = 1.035 ** (number - (len(plan.methods) - 1) / 2)
        places = [shift * (cell.separation or 0) for cell in plan.cells]
        method_line(chart, method, places, rates, error_y=bars | {"thickness": 0.8, "width": 0})
    return chart
