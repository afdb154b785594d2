"""Photographs the lessons' charts for docs/idea.md. Run as `python -m benchmarks.pictures`."""

from pathlib import Path

from benchmarks.harness import launch_chromium, serve, settle

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "pictures"
KNOBS = {"lifting": "lifting-0_59~lifting-1_30", "low-rank": "", "leverage": "", "adaptive": "adaptive-0_99", "why": ""}
"""For each lesson, where its sliders stand, as in a link."""


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with serve() as server, launch_chromium() as browser:
        for lesson, controls in KNOBS.items():
            page = browser.new_page(viewport={"width": 1200, "height": 800})
            page.goto(f"{server.url}/Lessons?lesson={lesson}&k={controls}")
            settle(page)
            page.locator(".st-key-board-lesson").screenshot(path=FOLDER / f"{lesson}.png")
            page.close()


if __name__ == "__main__":
    main()
