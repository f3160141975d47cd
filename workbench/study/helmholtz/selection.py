"""The cycle of linearising, searching and fitting (Span and Wagner 1996, section 2.3.2)."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from workbench.analysis.checks import physical_checks
from workbench.core.errors import InputError
from workbench.fitting.engine import Fit
from workbench.fitting.problem import Problem
from workbench.fitting.search import chosen_size, select, size_records, size_trials
from workbench.models.helmholtz.equation import Helmholtz
from workbench.models.model import Model
from workbench.study.helmholtz import banks
from workbench.study.helmholtz.fitter import ROUGH, Fitter, helmholtz_of
from workbench.study.helmholtz.linearisation import Linearisation
from workbench.study.job import Job
from workbench.study.step_schema import Search

# By how much a better sum of squares must outweigh the failure of a check.
ESSENTIAL_CHECKS = {"stability": 100, "critical point": 100, "saturation": 100, "ideal curves": 1.3}

_SIZES = (10, 36)
_ROWS_PER_TERM = 8
_SIZES_TRIED = 9
_RESTARTS = 2
# Whether a cycle polishes the present terms, or starts afresh from the bank to escape them.
_CYCLES = (True, False, True)
_REPAIRS = (2.0, 4.0)


@dataclass(frozen=True)
class Trial:
    fit: Fit
    handicap: float  # 1 for a sound equation

    @classmethod
    def of(cls, fitter: Fitter, found: Fit) -> "Trial":
        if not (fitter.guide and fitter.step.physical):
            return cls(found, 1.0)
        model = Model("", found.equation.fluid, {"eos": found.equation}, fitter.guide.validity)
        checks = physical_checks(model, only=ESSENTIAL_CHECKS)
        return cls(
            found, math.prod([ESSENTIAL_CHECKS[c.name] for c in checks if c.verdict == "warn"])
        )


def _refined(fitter: Fitter, problem: Problem, shapes: bool) -> Trial | None:
    try:
        found = fitter.fit(problem, **ROUGH)
        if shapes:
            found = fitter.fit(found.problem, shapes=True, tolerance=2e-3, max_evaluations=60)
    except InputError:  # these terms cannot be evaluated at the data
        return None
    return Trial.of(fitter, found)


class TermSearch:
    def __init__(self, job: Job, fitter: Fitter, search: Search) -> None:
        self.job, self.fitter, self.search = job, fitter, search
        self.bank = banks.bank_terms(search.bank or banks.DEFAULT_BANK)
        affordable = max(job.problem.n_points // _ROWS_PER_TERM, _SIZES[0] + 4)
        fewest, most = search.terms or (1, min(_SIZES[1], affordable))
        self.most = min(most, len(self.bank))
        self.fewest = min(max(fewest, _SIZES[0]), self.most)
        self.sizes: list[dict[str, float]] = []
        self._searches = 0

    def run(self, start: Helmholtz, own: bool) -> Trial:
        """``own``: whether the start's terms are candidates too."""
        around = self._linearised(self._first_choice(start, own), own)
        size, starts = self._size(around)
        sizes = range(self.fewest, size + 1)
        self.job.progress(f"searching for {size} terms")
        best = self._best(around, sizes, starts, 40, shapes=True)
        for polishing in _CYCLES:
            best = self._cycle(best, sizes, polishing)
        return self._repaired(best, sizes) if best.handicap > 1 else best

    def _cycle(self, best: Trial, sizes: range, polishing: bool) -> Trial:
        self.job.progress(f"searching for {sizes[-1]} terms, round {self._searches}")
        around = self._linearised(self.fitter.problem(helmholtz_of(best.fit)), polishing)
        return self._best(around, sizes, [], 40, shapes=True, incumbent=True)

    def _repaired(self, unsound: Trial, sizes: range) -> Trial:
        """Search on under a harder pull beyond the data; if that mends nothing, it is undone."""
        fitter, best = self.fitter, unsound
        for weight in _REPAIRS:
            guide = fitter.guide and replace(fitter.guide, hot_weight=weight)
            self.fitter = replace(fitter, guide=guide)
            best = self._cycle(best, sizes, polishing=False)
            if best.handicap < unsound.handicap:
                return best
        self.fitter = fitter
        return unsound

    def _first_choice(self, equation: Helmholtz, own: bool) -> Problem:
        """The problem as weighed by a long equation, whose misfit is that of the data alone."""
        job, sizes = self.job, range(self.most, self.most + 1)
        job.progress("a first choice of terms")
        for loss in ("linear" if job.step.loss == "linear" else "soft_l1", job.step.loss):
            around = self._linearised(self.fitter.problem(equation).but(loss=loss), own)
            found = self._best(around, sizes, [], 5, shapes=False).fit
            equation, own = helmholtz_of(found), True
            if guide := self.fitter.guide:
                guide = guide.judged_by(equation, found.problem.measured)
                self.fitter = replace(self.fitter, guide=guide)
        return self.fitter.problem(equation)

    def _linearised(self, problem: Problem, own: bool) -> Linearisation:
        terms = helmholtz_of(problem).terms if own else []
        kept = [banks.governing(terms)] if banks.is_default(self.search) else []
        return Linearisation.of(problem, [*kept, *self.bank, *terms], self.search, len(kept))

    def _seed(self) -> tuple[int, int]:
        self._searches += 1
        return self.job.seed, self._searches

    def _mutations(self, usual: int) -> int:
        """A bank whose exponents stay fixed needs more of them, and leaves the time for that."""
        more = 1 if banks.is_default(self.search) else max(self.most / 15, 1) ** 1.5
        return round(usual * self.search.effort * more)

    def _size(self, around: Linearisation) -> tuple[int, list[tuple[int, ...]]]:
        if self.fewest == self.most:
            return self.most, []
        self.job.progress("choosing the number of terms by held-out error")
        sizes = np.unique(np.linspace(self.fewest, self.most, _SIZES_TRIED).round().astype(int))
        trials = size_trials(
            around.linear, sizes.tolist(), self._mutations(4), self._seed(), self.job.workers
        )
        self.sizes, chosen = size_records(trials), chosen_size(trials)
        return chosen.terms, [chosen.columns]

    def _best(
        self,
        around: Linearisation,
        sizes: range,
        starts: list[tuple[int, ...]],
        mutations: int,
        shapes: bool,
        incumbent: bool = False,
    ) -> Trial:
        """Search from several seeds, fit what each finds, and keep the soundest and closest."""
        workers, starts = self.job.workers, [*starts, around.present]
        subsets = select(
            around.linear,
            sizes,
            starts,
            self._mutations(mutations),
            self._seed(),
            workers,
            _RESTARTS,
        )
        distinct = {frozenset(subset.columns): subset for subset in subsets}
        problems = [around.with_terms(banks.in_order(around.terms(s))) for s in distinct.values()]
        if incumbent and frozenset(around.present) not in distinct:
            problems.append(around.problem)
        trials = workers.run([partial(_refined, self.fitter, p, shapes) for p in problems])
        if not any(trials):
            raise InputError(
                "no choice of terms can be evaluated at the data",
                remedy="Check the critical point and the data's units, or widen the bank",
            )
        return min(filter(None, trials), key=lambda trial: trial.handicap * trial.fit.solution.cost)
