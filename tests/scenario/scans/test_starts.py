import wli
from wli.experiments import store
from wli.scenario import scripts
from wli.scenario.scans import bundled, files, plans, starts
from wli.trials.grading import grading_of
from wli.trials.outcome import solved


def test_a_file_becomes_a_study_whose_own_file_and_script_give_the_same_results(tmp_path, capsys):
    options = {"size": 15, "kept": [6, 10], "tones": [1, 3, 4], "mask": ["uniform", "thinning"], "trials": 2, "seed": 5}
    table = wli.sweep(["uniform", "mask"], **options, jobs=1, output=tmp_path / "a.jsonl", progress=False)
    stored = store.load(tmp_path / "a.jsonl")
    studies = files.studies_in(stored)
    assert sorted(studies) == ["File: N = 15", "File: N = 15, mask = thinning"]
    scenario = studies["File: N = 15, mask = thinning"].scenario
    plan = plans.scan_plan(scenario)
    assert (plan.is_sweep, plan.done(plan.from_file(stored)), plan.solves) == (True, 24, 24)
    again = store.parse(store.to_file(stored, 5))
    assert store.to_csv(again) == store.to_csv(stored)
    names = {}
    exec(scripts.scan(scenario).replace("seed=5", "seed=5, jobs=1"), names)
    assert names["table"]["error"].tolist() == table[table["mask"] == "thinning"]["error"].tolist()


def test_noise_opens_with_the_workbenchs_test_of_success():
    plan = plans.scan_plan(starts.NOISE["Error against noise"].scenario)
    known, (method, cell) = bundled.results(plan), plan.solves_at["fourth", (20.0,)]
    assert plan.done(known) == plan.solves
    grades = [grading_of(solved(cell.trial_of(n), method), cell.experiment(n)).grade == "recovered" for n in range(12)]
    assert [known.by_number(method, cell)[n].success for n in range(12)] == grades
    assert plan.by_place(known).tally("fifth", (20.0,)).rate > 0.8
