"""The Lessons page keeps each lesson's own state."""

import numpy as np
import pytest

from tests.ui.driving import charts, errors, finish, history, named, release, sliders, stored
from wli.base.parameters import changed
from wli.lessons import design
from wli.lessons.challenges import CHALLENGES
from wli.lessons.course import LESSONS
from wli.scenario import codec, edits
from wli.scenario.presets import DEFAULT, OPENING
from wli.trials.outcome import outcome_of
from wli.ui.navigation import PAGES

RELEASED = """fourier low-rank nuclear-norm lifting completion leverage sampling uneven price adaptive landscape
    measured close-tones noise antenna design place-samples draw-weights brush-bands"""


def text(app):
    return " ".join(part.value for part in app.markdown)


def ticked(app):
    return [label.split(" · ")[0] for label in named(app.radio, "open_lesson").options if "✓" in label]


@pytest.mark.parametrize("name", RELEASED.split())
def test_a_released_address_opens_its_lesson(open_page, name):
    assert named(open_page("Lessons", address={"lesson": name}).radio, "open_lesson").value == name


def test_the_course_has_at_most_eighteen_lessons_and_ends_with_its_answer():
    assert (len(LESSONS) <= 18, list(LESSONS)[-1]) == (True, "why")


@pytest.mark.parametrize(("view", "shown"), [("", (0, 0)), ("uneven-0_0.3~weights-0_1.5", (1.5, 1))])
def test_a_link_to_a_lesson_that_was_joined_keeps_its_record_its_setting_and_its_tick(open_page, view, shown):
    app = open_page("Lessons", address={"lesson": "weights", "k": view, "done": "draw-weights~weights"})
    assert (named(app.radio, "open_lesson").value, ticked(app)) == ("uneven", ["8", "20"])
    assert (sliders(app)["view-uneven-0"]["value"], named(app.button_group, "view-uneven-1").value) == shown


def test_show_me_moves_the_controls_to_the_questions_setting(open_page):
    app = open_page("Lessons", address={"lesson": "lifting"})
    named(app.radio, "lifting:guess").set_value("In whole rows").run()
    next(button for button in app.button if button.label == "Show me").click().run()
    assert [slider["value"] for slider in sliders(app).values()] == [59, 30]


def test_a_challenge_leaves_the_workbench_alone_and_its_win_is_remembered(open_page):
    mine = changed(DEFAULT, {"trial.signal.count": 2})
    app = open_page("Lessons", mine, address={"lesson": "draw-weights"})
    for side in ("left", "right"):
        assert ("**Won**" in text(app), ticked(app)) == (False, [])
        release(app, f"challenge.{side}", {str(entry): 1 - entry / 36 for entry in range(30)})
    address = dict(app.query_params)
    named(app.radio, "open_lesson").set_value("brush-bands").run()
    release(app, "challenge.price", {"first": 10, "last": 20, "kept": True})
    assert ("**Won**" in text(app), ticked(app)) == (False, ["20"])
    assert "**Won**" in text(named(app.radio, "open_lesson").set_value("draw-weights").run())
    app.switch_page(PAGES["Workbench"]).run()
    assert (stored(app), history(app)) == (mine, [])
    reloaded = open_page("Lessons", address=address)
    assert ("**Won**" in text(reloaded), ticked(reloaded), stored(reloaded)) == (True, ["20"], mine)


def test_a_released_link_to_a_won_challenge_shows_its_solution_there_alone(open_page):
    slope = np.linspace(1, 0.2, 30).round(2).tolist()
    won = changed(CHALLENGES["draw-weights"].start, edits.with_weights({"left": slope, "right": slope}))
    app = open_page("Lessons", won, address={"lesson": "draw-weights"})
    assert ("**Won**" in text(app), stored(app)) == (True, OPENING)


def test_a_link_cannot_win_a_challenge_against_its_rules(open_page):
    cheat = changed(CHALLENGES["draw-weights"].start, {"second.design": "oracle"})
    app = open_page("Lessons", address={"lesson": "draw-weights", "a": codec.to_token(cheat)})
    assert ("**Won**" in text(app), ticked(app)) == (False, [])
    assert "cannot be changed here" in app.warning[0].value


@pytest.fixture
def won(open_page, root):
    """The page that a link opens which a student handed in with version 7 of the format."""
    token = (root / "tests/stored/challenge-v7.txt").read_text().strip()
    return open_page("Lessons", address={"lesson": "draw-weights", "a-draw-weights": token})


def test_another_draw_is_not_won_but_the_tick_stays(won):
    def shown():
        return "**Won**" in text(won), any("hand in" in caption.value for caption in won.caption), ticked(won)

    assert shown() == (True, True, ["20"])
    next(button for button in won.button if button.label == "Draw another").click().run()
    assert (shown(), named(won.number_input, "draw").value) == ((False, False, ["20"]), 8)


def test_another_challenges_file_is_refused_and_the_win_stays(won):
    for name, is_kept in (("brush-bands", True), ("draw-weights", False)):
        won.session_state["share"] = True
        won.run().file_uploader(key="scenario_file").set_value(
            (f"{name}.json", codec.to_json(CHALLENGES[name].start).encode(), "application/json")
        )
        won.session_state["share"] = True
        assert ("**Won**" in text(won.run()), any("not belong" in w.value for w in won.warning)) == (is_kept, is_kept)


def test_a_link_sets_the_sliders_of_other_lessons_too_and_the_workbenchs_reset_leaves_them(open_page):
    app = open_page("Lessons", address={"lesson": "fourier", "k": "fourier-0_20~low-rank-0_7"})
    assert sliders(named(app.radio, "open_lesson").set_value("low-rank").run())["view-low-rank-0"]["value"] == 7
    app.switch_page(PAGES["Workbench"]).run()
    next(button for button in app.button if button.label == "Reset").click().run()
    app.switch_page(PAGES["Lessons"]).run()
    assert sliders(named(app.radio, "open_lesson").set_value("fourier").run())["view-fourier-0"]["value"] == 20


def test_a_typed_formula_is_tested_on_new_draws_and_goes_to_the_scan_page(open_page, monkeypatch):
    monkeypatch.setattr("wli.scenario.scans.plans.REPEATS", 6)
    app = open_page("Lessons", address={"lesson": "design"})
    named(app.text_input, "second.formula").set_value("share**").run()
    assert ("cannot be read" in errors(app)[0], len(charts(app))) == (True, 1)
    named(app.text_input, "second.formula").set_value("exp(4*share)").run()
    app.button(key=f"run-{design.TEST}").click().run()
    finish(app)
    assert "Of 6 new draws" in text(app)
    assert stored(app) == OPENING
    next(button for button in app.button if button.label == "Open in Scan").click().run()
    assert (stored(app).second["formula"], app.title[0].value[:4]) == ("exp(4*share)", "Scan")


def test_a_link_to_a_challenge_whose_draw_would_start_solved_opens_one_that_does_not(open_page):
    challenge = CHALLENGES["draw-weights"]
    easy = next(s for s in map(challenge.at, range(99)) if outcome_of(s.trial, s.second).error < 1e-3)
    app = open_page("Lessons", address={"lesson": "draw-weights", "a-draw-weights": codec.to_token(easy)})
    opened = stored(app, "draw-weights", challenge.start)
    assert (opened, "**missed**" in text(app), ticked(app)) == (challenge.drawn_from(easy.trial.seed), True, [])
    next(button for button in app.button if button.label == "Draw another").click().run()
    assert stored(app, "draw-weights", challenge.start) == challenge.drawn_from(easy.trial.seed + 1)
