"""Reading and pointing at the charts on a page. A chart is named by its board and its own name: "record samples"."""

from urllib.parse import parse_qs, urlparse

from benchmarks.harness import settle
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.presets import DEFAULT


def link(scenario):
    return f"?s={codec.to_token(scenario)}"


def linked(page, parameter="s"):
    return codec.from_token(parse_qs(urlparse(page.url).query)[parameter][0])[0]


# A short record is quick to solve and to draw.
SMALL = changed(DEFAULT, {"trial.signal.size": 15, "trial.signal.count": 2, "trial.sampling.kept": 10})
SMALL_LINK = link(SMALL)


def chart(page, name):
    return page.locator('.st-key-board-{} [data-chart="{}"]'.format(*name.split()))


def in_plot(page, name, script, argument=None):
    return chart(page, name).locator(".js-plotly-plot").evaluate(script, argument)


DRAWING = """root => [...root.querySelectorAll('.scatterlayer path, image, :is(.xtick, .ytick, .cbaxis) text')]
    .map(part => ['d', 'transform', 'href'].map(name => part.getAttribute(name)).join() + part.textContent)
    .sort()"""


def drawn(page, name=None):
    """The curves, points, images and ticks of one chart, or of the whole page."""
    return (chart(page, name) if name else page.locator("body")).evaluate(DRAWING)


def place(page, name, x, y):
    """Where a data point of a chart lies on the screen."""
    chart(page, name).scroll_into_view_if_needed()
    script = """(plot, [x, y]) => {
        const box = plot.getBoundingClientRect(), {xaxis, yaxis} = plot._fullLayout;
        return [box.x + xaxis._offset + xaxis.d2p(x), box.y + yaxis._offset + yaxis.d2p(y)];
    }"""
    return in_plot(page, name, script, [x, y])


def point(page, name, trace, number):
    script = """(plot, [name, n]) => {
        const trace = plot._fullData.findLast(trace => trace.name === name);
        return [trace.x[n], trace.y[n]];
    }"""
    return in_plot(page, name, script, [trace, number])


def click(page, name, x, y):
    page.mouse.click(*place(page, name, x, y))
    settle(page)


def trace(page, name, label):
    return in_plot(page, name, "(plot, n) => Array.from(plot._fullData.findLast(t => t.name === n).y)", label)


def press(page, label):
    page.get_by_role("button", name=label).first.click()
    settle(page)


def choose(page, label, option):
    page.get_by_role("combobox", name=label, exact=True).click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def choose_variant(page, slot, label):
    page.locator(f".st-key-more-{slot} button:visible").click()
    page.get_by_role("radiogroup", name="Variant").get_by_text(label).click()
    settle(page)
    page.keyboard.press("Escape")


def type_over(page, label, text, delay=100):
    """Type a table afresh into the box with this label, and apply it."""
    page.get_by_role("textbox", name=label).first.click()
    page.keyboard.press("Control+A")
    page.keyboard.type(text, delay=delay)
    page.keyboard.press("Control+Enter")


def shared_link(page):
    press(page, "Share")
    address = page.get_by_test_id("stCode").first.inner_text().strip()
    page.keyboard.press("Escape")
    settle(page)
    return address


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, at):
        self.page.mouse.move(*at)
        self.page.mouse.down()

    def move(self, to):
        self.page.mouse.move(*to, steps=3)

    def lift(self):
        self.page.mouse.up()


class Finger:
    def __init__(self, page):
        self.session, self.at = page.context.new_cdp_session(page), None

    def _send(self, kind, *points):
        touches = [{"x": x, "y": y} for x, y in points]
        self.session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})

    def press(self, at):
        self.at = at
        self._send("touchStart", at)

    def move(self, to):
        for share in (0.4, 0.7, 1):
            self._send("touchMove", [first + share * (last - first) for first, last in zip(self.at, to, strict=True)])
        self.at = to

    def lift(self):
        self._send("touchEnd")
