"""The analysis as one HTML file that needs nothing else to open."""

from html import escape

from plotly.io import to_html
from plotly.offline import get_plotlyjs

from wli.base.display import as_html, tagged
from wli.figures import records as figures
from wli.figures import theme
from wli.figures.chart import Chart
from wli.figures.composing import figure_of
from wli.io.series import understood
from wli.report import summary
from wli.report.analysis import Analysis

_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_STYLE = f"""
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }}
h1, p, li {{ overflow-wrap: anywhere; }}
table {{ border-collapse: collapse; display: block; overflow-x: auto; }}
th, td {{ text-align: left; padding: 0.2rem 1.5rem 0.2rem 0; border-bottom: 1px solid #ddd; }}
pre {{ background: #f4f5f7; padding: 1rem; overflow-x: auto; }}
.verdict {{ border-left: 0.4rem solid {theme.GREEN}; padding: 0.3rem 1rem; }}
.doubtful {{ border-color: {theme.VERMILLION}; font-weight: 600; }}
"""


def html_report(analysis: Analysis, snippet: str) -> bytes:
    series = analysis.series
    lines = summary.line_table(analysis)
    first = next(map(analysis.channel, figures.drawable_channels(series)), analysis)
    charts = figures.record_charts(series, analysis) | figures.spectrum_charts(first) | figures.check_charts(first)
    drawn = [_drawn(key, chart) for key, chart in charts.items()]
    verdicts = [
        f'<p class="verdict{"" if reliable else " doubtful"}">{escape(text)}</p>'
        for reliable, text in summary.verdicts(analysis)
    ]
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(series.name)} · wli</title><style>{_STYLE}</style><script>{get_plotlyjs()}</script></head>
<body><h1>{escape(series.name)}</h1>
{"".join(verdicts)}
<ul>{tagged("li", [summary.method(analysis), *summary.warnings(analysis)])}</ul>
<h2>What was read</h2>
{as_html(list(understood(series).items()), header=False)}
<ul>{tagged("li", series.notes)}</ul>
<h2>Lines</h2>
{as_html(lines)}
<p>{escape(summary.TABLE_KEY)}</p>
<h2>Figures</h2>
{"".join(drawn)}
<h2>To repeat this</h2>
<pre>{escape(snippet)}</pre>
</body></html>
""".encode(errors="replace")


def _drawn(key: str, chart: Chart) -> str:
    config = {"displaylogo": False, "toImageButtonOptions": {"format": "svg", "filename": f"wli-{key}"}}
    return to_html(figure_of([chart]), config, include_plotlyjs=False, full_html=False, validate=False, div_id=key)
