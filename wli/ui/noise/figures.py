"""Error against noise, and the chance of resolving two tones against their separation."""

from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.figures import curves
from wli.figures.chart import Chart
from wli.figures.methods import style_of


def error_chart(plan: Plan, results: Results) -> Chart:
    first, styles = plan.cells[0], {method: style_of(method) for method in plan.methods}
    title = f"Median error: K = {first.tones} tones, M = {first.kept} of {first.size} samples"
    chart = Chart(title, "SNR (dB)", "Relative error over all samples", log_y=True)
    chart.layout["yaxis"]["dtick"] = 1
    return curves.with_errors(chart, results, styles, {cell: cell.snr_db for cell in plan.cells})


def separation_chart(plan: Plan, results: Results) -> Chart:
    first, styles = plan.cells[0], {method: style_of(method) for method in plan.methods}
    title = f"Two tones at {first.snr_db:g} dB, M = {first.kept}, with 95% intervals"
    chart = Chart(title, "Separation (FFT bins, 1/N; log scale)", "Chance of resolving them", log_x=True)
    return curves.with_rates(chart, results, styles, {cell: cell.separation for cell in plan.cells})
