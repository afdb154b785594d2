from wli.experiments.engine import Task, run_task


def errors_of(*task):
    return [mark.error for mark in run_task(Task(*task))[1]]
