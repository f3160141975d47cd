"""The cycle of linearising, searching and fitting (Span and Wagner 1996, section 2.3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from workbench.analysis.checks import physical_checks
from workbench.core.errors import InputError
from workbench.fitting.engine import Fit
from workbench.fitting.problem import Problem
from workbench.fitting.search import (
    Bank,
    Linearised,
    chosen_size,
    select,
    size_records,
    size_trials,
)
from workbench.fitting.stepwise import Subset
from workbench.models.helmholtz.equation import Helmholtz
from workbench.models.helmholtz.terms import AnyTerm
from workbench.models.model import Model
from workbench.study.helmholtz.banks import (
    DEFAULT_BANK,
    FAMILIES,
    GOVERNING,
    bank_terms,
    family,
    in_order,
)
from workbench.study.helmholtz.fitter import COEFFICIENT_WIDTH, ROUGH, Fitter, helmholtz_of
from workbench.study.job import Job
from workbench.study.step_schema import Search

_SIZES = (8, 30)
_ROWS_PER_TERM = 5
_SIZES_TRIED = 9
_RESTARTS = 2
_CYCLES = 3
_ESSENTIAL = ("stability", "critical point", "saturation", "ideal curves")


def _shape(term: AnyTerm) -> AnyTerm:
    return term.model_copy(update={"n": 0.0})


@dataclass(frozen=True)
class Linearisation:
    """A problem around its present equation, as a regression on candidate terms."""

    problem: Problem
    linear: Linearised
    candidates: Sequence[AnyTerm]
    present: Sequence[int]  # the candidates that the equation has

    @classmethod
    def of(
        cls, problem: Problem, candidates: Sequence[AnyTerm], search: Search, kept: int
    ) -> "Linearisation":
        equation = helmholtz_of(problem)
        own = {_shape(term): term for term in equation.terms}
        candidates = list(dict.fromkeys(map(_shape, candidates)))
        offered = set(candidates)
        leaving = [term for shape, term in own.items() if shape not in offered]
        terms = [*(own.get(shape, shape) for shape in candidates), *leaving]
        bank = Bank(
            equation.with_terms(terms),
            [f"n{i + 1}" for i in range(len(terms))],
            np.array([*map(family, candidates), *[len(FAMILIES)] * len(leaving)]),
            np.array([*(search.limits.get(name, len(terms)) for name in FAMILIES), 0]),
            kept,
            COEFFICIENT_WIDTH,
        )
        present = [i for i, shape in enumerate(candidates) if shape in own]
        return cls(problem, Linearised.of(problem, bank), candidates, present)

    def with_subset(self, subset: Subset) -> Problem:
        pairs = zip(subset.columns, subset.coefficients.tolist(), strict=True)
        terms = [self.candidates[i].model_copy(update={"n": n}) for i, n in pairs]
        return self.problem.but(equation=helmholtz_of(self.problem).with_terms(in_order(terms)))


@dataclass(frozen=True)
class _Trial:
    fit: Fit
    faults: int  # essential physical checks that it fails

    @property
    def rank(self) -> tuple[int, float]:
        return self.faults, self.fit.solution.cost


def _refined(fitter: Fitter, problem: Problem, shapes: bool) -> _Trial | None:
    try:
        found = fitter.fit(problem, **ROUGH)
        if shapes:
            found = fitter.fit(found.problem, shapes=True, tolerance=2e-3, max_evaluations=80)
    except InputError:  # these terms cannot be evaluated at the data
        return None
    return _Trial(found, faults(fitter, found))


def faults(fitter: Fitter, found: Fit) -> int:
    equation = found.equation
    if not (fitter.guide and fitter.step.physical):
        return 0
    model = Model("", equation.fluid, {"eos": equation}, fitter.guide.validity)
    return sum(c.name in _ESSENTIAL and c.verdict == "warn" for c in physical_checks(model))


class TermSearch:
    def __init__(self, job: Job, fitter: Fitter, search: Search) -> None:
        self.job, self.fitter, self.search = job, fitter, search
        self.kept = [GOVERNING] if search.bank in (None, DEFAULT_BANK) else []
        self.bank = [*self.kept, *bank_terms(search.bank or DEFAULT_BANK)]
        affordable = max(job.problem.n_points // _ROWS_PER_TERM, _SIZES[0] + 4)
        fewest, most = search.terms or (1, min(_SIZES[1], affordable))
        self.most = min(most, len(self.bank))
        self.fewest = min(max(fewest, _SIZES[0]), self.most)
        self.sizes: list[dict[str, float]] = []
        self._searches = 0

    def run(self, start: Helmholtz, own: bool) -> Fit:
        """``own``: whether the start's terms are candidates too."""
        job, fitter = self.job, self.fitter
        equation = start
        for loss in (
            "soft_l1",
            job.step.loss,
        ):  # a first equation, for better weights and densities
            job.progress("a first choice of terms")
            problem = fitter.problem(equation).but(
                loss="linear" if job.step.loss == "linear" else loss
            )
            around = self._linearised(problem, own)
            size = (self.fewest + 2 * self.most) // 3
            best = self._best(around, range(size, size + 1), [], 5, shapes=False)
            equation, own = helmholtz_of(best.fit), True
        around = self._linearised(fitter.problem(equation), own=False)
        size, starts = self._size(around)
        sizes = range(self.fewest, size + 1)
        best = self._best(around, sizes, starts, 40, shapes=True)
        for cycle in range(_CYCLES + 3):
            if cycle >= _CYCLES and not best.faults:
                break
            job.progress(f"searching for {size} terms, cycle {cycle + 2}")
            around = self._linearised(fitter.problem(helmholtz_of(best.fit)), own=cycle < _CYCLES)
            best = self._best(around, sizes, [], 40, shapes=True, incumbent=True)
        return best.fit

    def _linearised(self, problem: Problem, own: bool) -> Linearisation:
        terms = helmholtz_of(problem).terms if own else []
        if self.kept:  # the fit may have moved the governing term's exponent
            moved = [term for term in terms if (family(term), getattr(term, "d", 0)) == (0, 4)]
            terms = [*moved[:1], *self.bank[len(moved[:1]) :], *terms]
        else:
            terms = [*self.bank, *terms]
        return Linearisation.of(problem, terms, self.search, len(self.kept))

    def _seed(self) -> tuple[int, int]:
        self._searches += 1
        return self.job.seed, self._searches

    def _mutations(self, usual: int) -> int:
        return round(usual * self.search.effort)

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
    ) -> _Trial:
        """Search from several seeds, fit what each finds, and keep the soundest and closest."""
        workers, starts = self.job.workers, [*starts, tuple(around.present)]
        subsets = select(
            around.linear,
            sizes,
            starts,
            self._mutations(mutations),
            self._seed(),
            workers,
            _RESTARTS,
        )
        distinct = {frozenset(subset.columns): subset for subset in subsets}.values()
        tasks = [partial(_refined, self.fitter, around.with_subset(s), shapes) for s in distinct]
        trials = [trial for trial in workers.run(tasks) if trial]
        if incumbent or not trials:
            trials.append(_refined(self.fitter, around.problem, shapes))
        return min(trials, key=lambda trial: trial.rank)
