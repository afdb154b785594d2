"""The course, in order. A name is part of its address."""

from wli.ui.lessons import on_completion, on_leverage, on_practice, on_weights

LESSONS = on_completion.LESSONS | on_leverage.LESSONS | on_weights.LESSONS | on_practice.LESSONS
