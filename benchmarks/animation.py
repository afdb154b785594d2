"""Films the workbench for the README. Run as `python -m benchmarks.animation`."""

import io
import itertools
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from benchmarks.harness import along, finish, launch_chromium, serve, settle

TARGET = Path(__file__).resolve().parents[1] / "docs" / "workbench.gif"
VIEWPORT, SHOWN_WIDTH = {"width": 1280, "height": 800}, 1000
STEP_MS, PAUSE_MS = 220, 1200
# A screenshot has no pointer.
POINTER = """() => {
  const dot = document.body.appendChild(document.createElement('div'));
  dot.style.cssText = `position: fixed; z-index: 9999999; width: 26px; height: 26px; margin: -13px; left: -99px;
    border: 2px solid #222; border-radius: 50%; background: #0002; pointer-events: none`;
  const follow = event => Object.assign(dot.style, {left: `${event.clientX}px`, top: `${event.clientY}px`});
  addEventListener('pointermove', follow, true);
}"""
Frame = tuple[Image.Image, int]


def _frame(page: Any, milliseconds: int) -> Frame:
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    height = round(image.height * SHOWN_WIDTH / image.width)
    return image.resize((SHOWN_WIDTH, height), Image.Resampling.LANCZOS), milliseconds


def _drag(page: Any, *corners: tuple[float, float], steps: int = 8) -> list[Frame]:
    """Each step waits for its charts, so the film does not depend on the machine's speed."""
    page.mouse.move(*corners[0])
    page.mouse.down()
    frames = []
    for start, stop in itertools.pairwise(corners):
        for x, y in np.linspace(start, stop, steps + 1)[1:].tolist():
            page.mouse.move(x, y)
            settle(page)
            frames.append(_frame(page, STEP_MS))
        frames[-1] = frames[-1][0], PAUSE_MS
    page.mouse.up()
    settle(page)
    return frames


def main() -> None:
    with serve() as server, launch_chromium() as browser:
        page = browser.new_page(viewport=VIEWPORT)
        page.goto(server.url)
        finish(page)
        page.evaluate(POINTER)
        frames = [_frame(page, PAUSE_MS)]
        strength = page.get_by_role("slider", name="Strength")
        frames += _drag(page, *(along(strength.bounding_box(), share) for share in (0.5, 0.0, 0.5)))
        box = page.locator('.st-key-board-first [data-chart="weights"] .wli-layer').bounding_box()
        corners = [(0.02, 0.08), (0.45, 0.85), (0.55, 0.08), (0.98, 0.85)]
        places = [(box["x"] + across * box["width"], box["y"] + down * box["height"]) for across, down in corners]
        frames += _drag(page, *places[:2], steps=4) + _drag(page, *places[2:], steps=4)
    # One palette for all frames lets the file keep only what changes.
    palette = frames[0][0].quantize(255, Image.Quantize.MEDIANCUT)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image, _ in frames)
    first.save(TARGET, save_all=True, append_images=rest, duration=[length for _, length in frames], loop=0)


if __name__ == "__main__":
    main()
