"""The course, in order. A name is part of its address."""

from wli.ui.lessons import completion, practice, weighting

LESSONS = completion.LESSONS | weighting.LESSONS | practice.LESSONS
