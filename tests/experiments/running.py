from wli.experiments.engine import Task, run_task
from wli.experiments.standard import named_methods


def errors_of(name, point, seed, first, stop):
    return [result.error for result in run_task(Task(named_methods()[name], point.cell(seed), first, stop))[1]]
