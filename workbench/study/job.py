"""What a way of fitting is given, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from workbench.fitting.engine import Fit, Progress
from workbench.fitting.parallel import Workers
from workbench.fitting.problem import Problem
from workbench.models.equation import Equation
from workbench.study.step_schema import Step


@dataclass(frozen=True)
class Job:
    problem: Problem
    step: Step
    seed: int
    workers: Workers
    progress: Progress


@dataclass(frozen=True)
class Outcome:
    fit: Fit
    notes: Sequence[str] = ()
    sizes: Sequence[Mapping[str, float]] = ()  # as StepRecord.search
    start: Equation | None = None  # after a search, the equation that it handed to the last fit
