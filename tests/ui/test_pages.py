import base64
import random

import numpy as np
import pytest

from tests.ui.driving import charts, errors, finish, hold, name_of, named, release, sliders, stored, text
from wli.base.parameters import changed, parameters_of
from wli.experiments.cells import DRAWS
from wli.lifting import STRUCTURES
from wli.scenario import codec
from wli.scenario.model import Axis, Scan
from wli.scenario.presets import DEFAULT, OPENING, PRESETS
from wli.trials.designs import Band
from wli.trials.masks import MASKS, Gap
from wli.trials.method import METHODS, Method
from wli.trials.trial import MAX_SEED, Component, OwnRecord, Sampling, Signal
from wli.ui.guarantees import view as guarantees
from wli.ui.navigation import PAGES
from wli.ui.weights.view import VIEWS as WEIGHT_VIEWS

SMALL = changed(DEFAULT, {"trial.signal.size": 21, "trial.signal.count": 2, "trial.sampling.kept": 12})
EXTENTS = [f"trial.signal.{name}" for name in ("size", "rows", "columns", "channels")]


def linked(app):
    return codec.from_token("".join(app.query_params["s"]))[0]


def titles(app):
    return [chart["title"] for chart in charts(app)]


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def test_the_workbench_opens_on_a_failure_beside_a_success(open_page):
    app = open_page()
    assert text(app).index("**Not recovered**") < text(app).index("**Recovered**")
    row = ["Weights", "Leverage scores (truth)", "Singular values", "Spectrum"]
    assert titles(app) == ["7 tones at 30 of 59 samples, real part", *row, *row]


@pytest.mark.parametrize("name", PAGES)
def test_every_control_has_help(open_page, name):
    app = open_page(name)
    kinds = ("slider", "selectbox", "multiselect", "number_input", "toggle", "radio", "button", "text_area")
    assert [widget.label for kind in kinds for widget in getattr(app, kind) if not widget.proto.help] == []
    assert all(slider["help"] for slider in sliders(app).values())


def test_the_scenario_follows_across_pages_and_undoes(open_page):
    app = open_page(scenario=SMALL)
    release(app, "trial.signal.size", 42)
    app.switch_page(PAGES["Weights"]).run()
    assert (sliders(app)["trial.signal.size"]["value"], sliders(app)["trial.sampling.kept"]["value"]) == (42, 24)
    press(app, "Undo")
    assert stored(app) == SMALL
    press(app, "Reset")
    assert (stored(app), sliders(app)["trial.signal.size"]["value"]) == (OPENING, 59)


@pytest.mark.parametrize(
    ("changes", "cause", "in_sidebar"),
    [
        ({"second.pencil": 99}, "pencil must be between 1 and 21", False),
        ({"second": Method("custom").using(left=(1.0, -1.0))}, "negative", False),
        ({"trial.sampling.kind": "explicit"}, "No sample is observed", True),
        ({"trial.sampling.kind": "coprime", "trial.sampling.second_spacing": 6}, "share the factor 3", True),
        ({"trial.signal.source": "table", "trial.signal.components": ()}, "mixture is zero", True),
    ],
)
def test_bad_settings_get_a_message_and_stay(open_page, changes, cause, in_sidebar):
    app = open_page(scenario=changed(SMALL, changes))
    assert cause in (app.sidebar.error[0].value if in_sidebar else errors(app)[0])
    assert stored(app) == changed(SMALL, changes)
    assert len(titles(app)) == (0 if in_sidebar else 9)


@pytest.mark.parametrize(
    "changes",
    [
        {"trial.sampling.kind": "explicit", "trial.sampling.positions": (0, 3, 4, 9, 20)},
        {"trial.sampling.kind": "gaps", "trial.sampling.gaps": (Gap(8, 6), Gap(15, 2))},
        {"second": Method("recover", pencil=20)},
    ],
)
def test_shortening_the_record_keeps_the_charts(open_page, changes):
    app = open_page(scenario=changed(SMALL, changes))
    release(app, "trial.signal.size", 10)
    assert (len(errors(app)), len(titles(app))) == (0, 9)


def test_a_typing_slip_in_the_positions_loses_nothing(open_page):
    app = open_page(scenario=changed(SMALL, {"trial.sampling.kind": "explicit", "trial.sampling.positions": (1, 2)}))
    named(app.text_area, "trial.sampling.positions").set_value("1 2 3x").run()
    assert ("3x" in app.sidebar.error[0].value, named(app.text_area, "trial.sampling.positions").value) == (
        True,
        "1 2 3x",
    )
    named(app.text_area, "trial.sampling.positions").set_value("3, 1 2").run()
    assert stored(app).trial.sampling["positions"] == (1, 2, 3)


def test_a_failed_solve_shows_no_answer(open_page, one_step_solvers):
    app = open_page(scenario=changed(SMALL, {"trial.signal.count": 9, "trial.seed": 4242, "second.design": "mask"}))
    assert (text(app).count("did not converge"), titles(app)[1:]) == (2, [""] * 8)


def test_a_damaged_link_gets_a_message_and_the_default(open_page):
    app = open_page(link=codec.to_token(SMALL)[:-9])
    assert "could not be opened" in app.warning[0].value
    assert stored(app) == OPENING


def test_a_record_of_the_users_stays_out_of_the_address_bar(open_page):
    record = OwnRecord("mine", (1.0, 2.0, None, 1.0, 2.0, 0.0, 1.0, 2.0, 0.0))
    app = open_page(scenario=changed(SMALL, {"trial.signal.source": "record", "trial.signal.record": record}))
    assert (len(titles(app)), linked(app).trial.signal.record) == (9, None)


def test_run_100_times_gives_paired_rates(open_page, monkeypatch):
    monkeypatch.setattr("wli.scenario.scans.plans.REPEATS", 6)
    app = open_page(scenario=changed(SMALL, {"trial.signal.count": 1}))
    press(app, "Run 6 times")
    finish(app)
    assert "Of 6 draws, the first method succeeds in **6**" in app.info[0].value
    assert titles(app)[9:] == [
        f"{slot} method: too few of one outcome" for slot in ("First", "Second") for _ in range(2)
    ]
    release(app, "predictors.first-certificate", charts(app)[10]["gesture"]["points"][4][2])
    assert (stored(app).trial.seed in range(6), len(charts(app))) == (True, 13)


def test_a_cell_opens_in_the_workbench(open_page):
    app = open_page("Phase transition")
    assert titles(app)[:4] == [
        "Uniform weights (EMaC)",
        "Uniform weights, double Hankel (DEMaC)",
        "Mask weights (WLi-EMaC)",
        "Mask weights, double Hankel (WLi-DEMaC)",
    ]
    trial = next(box for box in app.selectbox if box.label == "Draw").options[0]
    press(app, "Open in the workbench")
    scenario = stored(app)
    assert (scenario.trial.sampling.kept, scenario.trial.signal.count) == (30, 8)
    assert (text(app).rpartition("-badge")[0].endswith(":green")) == ("success" in trial)


def test_a_lesson_answers_only_after_a_prediction(open_page):
    app = open_page("Lessons")
    assert not app.success
    named(app.radio, "fourier:guess").set_value("No: the holes act like noise").run()
    assert app.success[0].value.startswith("**Right.**")


def random_scenario(rng):
    """Every field at an end of its range or between, on short records so that the test is quick."""
    scenario = DEFAULT
    groups = {"trial.signal": Signal, "trial.sampling": Sampling}
    for prefix, group in (groups | dict.fromkeys(("first", "second", "compared"), Method)).items():
        for name, parameter in parameters_of(group).items():
            default = parameter.default
            if parameter.choices:
                value = rng.choice(list(parameter.choices))
            elif isinstance(default, bool):
                value = rng.random() < 0.5
            elif isinstance(default, int | float):
                value = rng.choice([*(parameter.usual or parameter.limits), default])
            else:
                continue
            scenario = changed(scenario, {f"{prefix}.{name}": value})
    size = rng.choice([4, 8, 9, 20])
    values = tuple(rng.choice([None, 0.0, rng.gauss(5, 1), rng.gauss(5, 1)]) for _ in range(size))
    extremes = [Component(1.0, 1e6, 360.0, 1.0), Component(0.5, 1.0), Component(0.0, 1e-6), Component(-0.2)]
    changes = {
        "trial.seed": rng.choice([0, MAX_SEED, rng.randrange(1000)]),
        "trial.signal.source": rng.choice(["random", "random", "table", "record"]),
        "trial.signal.size": size,
        "trial.signal.rows": rng.choice([4, 5]),
        "trial.signal.columns": rng.choice([4, 7]),
        "trial.signal.channels": rng.choice([2, 3]),
        "trial.signal.min_separation": rng.choice([0.0, 0.0, 0.1]),
        "trial.signal.components": tuple(rng.sample(extremes, rng.randint(1, 3))),
        "trial.signal.record": OwnRecord(
            "<b>*x*</b>", values, rng.choice([(), values]), rng.choice([1e-9, 1.0]), "<i>"
        ),
        "trial.sampling.gaps": (Gap(rng.randrange(4), rng.randint(1, 5)),),
        "trial.sampling.positions": tuple(rng.sample(range(size), rng.randint(1, size))),
        "first.pencil": rng.choice([None, None, 1, size, 0]),
        "second.pencil": rng.choice([None, None, 1, size]),
        "second.bands": rng.choice([(), (Band(0.1, 0.2),), (Band(0.3, 0.1),)]),
        "second.left": (1e-3, 1.0, 5.0),
    }
    return changed(scenario, changes)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow(keep_one_in=3)
def test_random_scenarios_raise_nothing(open_page, seed):
    scenario = random_scenario(random.Random(seed))
    visits = [("Workbench", {}), ("Scan", {}), ("Lifting", {})]
    visits += [("Weights", {"weights_view": view, "view": {"truth": seed % 2}}) for view in WEIGHT_VIEWS]
    visits += [("Guarantees", {"guarantee": view}) for view in guarantees.VIEWS]
    for name, state in visits:
        assert stored(open_page(name, scenario, **state)) == scenario


@pytest.mark.parametrize("name", PAGES)
@pytest.mark.slow(keep_one_in=3)
def test_random_moves_of_the_controls_raise_nothing(open_page, name):
    rng = random.Random(name)
    app = open_page(name, SMALL)
    for _ in range(8):
        # The long records have tests of their own, and would make this one slow.
        if live := [slider for action, slider in sliders(app).items() if action not in EXTENTS]:
            slider = rng.choice(live)
            rng.choice([hold, release])(app, slider["action"], rng.choice(slider["span"][:2]))
        widgets = (*app.slider, *app.selectbox, *app.toggle, *app.radio, *app.multiselect)
        widget = rng.choice([w for w in widgets if w.type not in ("selectbox", "radio") or name_of(w) in CHOICES])
        if widget.type == "slider":
            kind = type(widget.value[0] if isinstance(widget.value, tuple) else widget.value)
            end = kind(rng.choice([widget.min, widget.max]))
            widget.set_value((end, end) if isinstance(widget.value, tuple) else end)
        elif widget.type == "toggle":
            widget.set_value(not widget.value)
        elif widget.type == "multiselect":
            widget.set_value(widget.value[:-1])
        else:
            offered = [choice for choice in CHOICES[name_of(widget)] if widget.format_func(choice) in widget.options]
            widget.set_value(rng.choice(offered))
        assert not app.run().exception


CHOICES = {
    "trial.sampling.kind": list(MASKS),
    "second.design": [name for name in METHODS if Method(name).is_programme and name != "earlier"],
    "first.design": [name for name in METHODS if not Method(name).in_studies_only and name != "earlier"],
    "second.lifting": list(STRUCTURES),
    "trial.signal.source": ["random", "table"],
    "trial.signal.layout": ["line", "plane", "channels"],
    "scan.draws": list(DRAWS),
    "open_lesson": ["low-rank", "landscape", "draw-weights"],
}


def test_every_page_draws_a_long_record_or_names_its_limit(open_page):
    scenario = changed(DEFAULT, {"trial.signal.size": 700, "trial.signal.count": 2, "trial.sampling.kept": 150})
    too_long = ("Lifting", "Landscape", "Adaptive, round by round", "The matrices", "Certificate", "Theorem 2")
    for name, state in [
        ("Workbench", {}),
        ("Lifting", {}),
        *(("Weights", {"weights_view": view}) for view in WEIGHT_VIEWS if WEIGHT_VIEWS[view]),
        *(("Guarantees", {"guarantee": view}) for view in guarantees.VIEWS),
    ]:
        app, view = open_page(name, scenario, **state), next(iter(state.values()), name)
        is_refused = view.startswith(too_long)
        assert ["at most 256 samples" in error.value for error in app.error] == [True] * is_refused, view
        assert is_refused or charts(app), view
    assert "at most 256" in errors(open_page(scenario=changed(scenario, {"second.design": "certified"})))[0]


def test_a_record_too_long_for_a_link_is_offered_as_a_file(open_page):
    rng = random.Random(0)
    record = OwnRecord("mine", tuple(rng.gauss(0, 1) for _ in range(4096)))
    mine = {"trial.signal.source": "record", "trial.signal.record": record, "first.pencil": 0, "second.pencil": 0}
    app = open_page(share=True)
    app.session_state["scenarios"], app.session_state["share"] = {"": changed(DEFAULT, mine)}, True
    assert "too long for a link" in text(app.run())
    assert linked(app).trial.signal.record is None


def test_a_record_that_is_no_longer_shown_is_not_shared(open_page):
    record = OwnRecord("mine", (1.0, 2.0, None, 1.0, 2.0, 0.0, 1.0, 2.0, 0.0))
    app = open_page(scenario=SMALL)
    app.session_state["scenarios"] = {"": changed(SMALL, {"trial.signal.record": record})}
    assert app.run().query_params["s"] in (codec.to_token(SMALL), [codec.to_token(SMALL)])


def test_weights_from_an_earlier_record_set_half_of_a_measured_one_aside_and_draw_its_spectrum(open_page):
    app = open_page("Weights", changed(SMALL, {"second.design": "spectral"}), address={"stopped": "1"})
    assert "second.design.variant" not in map(name_of, app.radio)
    app = open_page("Weights", PRESETS["Measured: guitar"].scenario)
    named(app.radio, "second.design.variant").set_value("earlier").run()
    trial = stored(app).trial
    assert (trial.signal.set_aside, trial.sampling.kept, len(errors(app))) == (50, 24, 0)
    assert "estimated spectrum" in [trace.get("name") for trace in charts(app)[0]["data"]]


@pytest.mark.slow
def test_a_noisy_scan_rings_its_successes(open_page):
    noisy = changed(
        PRESETS["Noisy samples"].scenario, {"second.refit": True, "scan": Scan(Axis("allowance", 80, 100, 3))}
    )
    finish(app := open_page("Scan", noisy))
    rings = next(trace for trace in charts(app)[0]["data"] if trace.get("name") == "counts as a success")
    assert np.frombuffer(base64.b64decode(rings["x"]["bdata"]), rings["x"]["dtype"]).tolist() == [80, 90, 100]


@pytest.mark.parametrize("name", ["Workbench", "Weights", "Guarantees"])
def test_weights_from_an_earlier_record_on_a_mixture_say_what_they_need(open_page, name):
    app = open_page(name, changed(SMALL, {"second.design": "earlier"}))
    assert "need an earlier record" in errors(app)[0]


@pytest.mark.parametrize("name", PAGES)
def test_no_page_solves_while_it_is_stopped(open_page, monkeypatch, name):
    begun = []
    for target in ("wli.solvers.dispatch.solve", "wli.report.analysis.recover", "wli.ui.live.PoolJob"):
        monkeypatch.setattr(target, lambda *_, target=target, **__: begun.append(target))
    unseen = changed(DEFAULT, {"trial.seed": 987_654})
    app = open_page(name, unseen, address={"stopped": "1", "lesson": "uneven"}, view={"uneven-0": 0.123})
    app.run()
    assert (begun, list(app.exception), "Go on" in [button.label for button in app.button]) == ([], [], True)
