"""Term search: which of a bank's terms to use, and how many."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from workbench.core.arrays import Array, Indices
from workbench.fitting.evolution import evolve
from workbench.fitting.linear import compressed
from workbench.fitting.losses import cost_and_weight
from workbench.fitting.measurements import Measurements
from workbench.fitting.objective import Objective
from workbench.fitting.parallel import Workers
from workbench.fitting.problem import Freedom, Problem
from workbench.fitting.stepwise import Regression, Subset
from workbench.models.equation import Equation

FOLDS = 4
_EXACT = 1e6  # the weight of an equality during the search; the fit that follows meets it exactly
_PENALTY_MARGIN = 1.0
_WORST_HELD_OUT = 25.0  # one wild prediction costs no more than this many variances


@dataclass(frozen=True)
class Bank:
    """An equation with every candidate term in it, at coefficient 0 where it is not in use."""

    equation: Equation
    coefficients: Sequence[str]
    family: Indices  # of each term
    limits: Indices  # the most terms of each family
    kept: int = 0  # so many leading terms are always used
    widths: Array | float = np.inf  # of the pull on each coefficient toward 0


@dataclass(frozen=True)
class SizeTrial:
    terms: int
    columns: tuple[int, ...]
    chi2_per_dof: float
    held_out: Array  # each measured row's squared residual, from the search that did not see it


@dataclass(frozen=True)
class Linearised:
    """The weighted problem as rows y = X n around the present equation."""

    X: Array
    y: Array
    twin: Indices  # the same number for measured rows that repeat each other; -1 for other rows
    bank: Bank

    @classmethod
    def of(cls, problem: Problem, bank: Bank) -> "Linearised":
        """A robust loss enters as weights, from the residuals of the problem's own equation."""
        present = Objective(problem)
        free = dict.fromkeys(bank.coefficients, Freedom())
        groups = tuple(
            replace(group, weight=group.weight * np.sqrt(cost_and_weight(problem.loss, r)[1]))
            for group, r in zip(problem.measurements, present.by_group(present.start), strict=True)
        )
        banked = problem.but(equation=bank.equation, measurements=groups, free=free, ties={})
        objective = Objective(banked.but(loss="linear"))
        x, width = objective.start, len(free)
        residuals, jacobians, _ = objective.data(x)
        guidance, equalities = objective.guidance(x, _PENALTY_MARGIN), objective.equalities(x)
        r = np.concatenate([*residuals, guidance[0], _EXACT * equalities[0]])
        X = np.vstack([*jacobians, guidance[1], _EXACT * equalities[1]])[:, :width]
        twin = np.full(len(r), -1)
        keys = np.vstack([_identities(group) for group in problem.measurements])
        numbered = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
        twin[: len(keys)] = np.where(np.isfinite(keys[:, 0]), numbered, -1)
        return cls(X, X @ x[:width] - r, twin, bank)

    def regression(self, rows: np.ndarray | slice = slice(None)) -> Regression:
        bank, width = self.bank, self.X.shape[1]
        pulls = np.diag(np.ones(width) / bank.widths)
        R, z = compressed(
            np.vstack([self.X[rows], pulls]), np.append(self.y[rows], np.zeros(width))
        )
        n_points = int(np.sum(self.twin[rows] >= 0))
        return Regression.of(R, z, n_points, bank.family, bank.limits, bank.kept)

    def squares(self, subset: Subset) -> Array:
        """Each row's squared residual."""
        return (self.X[:, list(subset.columns)] @ subset.coefficients - self.y) ** 2


def _identities(group: Measurements) -> Array:
    block = group.block
    if not group.measured:
        return np.full((len(block), 2), np.inf)
    return np.column_stack([block.T, block.value])


def select(
    linear: Linearised,
    sizes: range,
    starts: Sequence[Sequence[int]],
    mutations: int,
    seed: Sequence[int],
    workers: Workers,
    restarts: int = 1,
) -> list[Subset]:
    """Each restart's best terms, the best first: as many as ``sizes`` allows and the tests keep."""
    regression = linear.regression()
    tasks = [
        partial(evolve, regression, sizes[-1], [*starts, ()], mutations, (*seed, restart))
        for restart in range(restarts)
    ]
    found = [Subset.of(regression, columns) for columns in workers.run(tasks)]
    return [s.pruned(sizes[0]) for s in sorted(found, key=lambda s: s.sum_of_squares)]


def size_trials(
    linear: Linearised, sizes: Sequence[int], mutations: int, seed: Sequence[int], workers: Workers
) -> list[SizeTrial]:
    """The whole search again for each fold of the measured rows, so that none chose its own terms."""
    measured = linear.twin >= 0
    order = np.random.default_rng(seed).permutation(linear.twin.max() + 1)
    fold = np.where(measured, order[linear.twin] % FOLDS, -1)
    regressions = [linear.regression(fold != k) for k in range(FOLDS)]
    tasks = [partial(_ladder, r, sizes, mutations, (*seed, k)) for k, r in enumerate(regressions)]
    ladders, whole = workers.run(tasks), linear.regression()
    trials = []
    for size, by_fold in zip(sizes, zip(*ladders, strict=True), strict=True):
        held_out = np.zeros(len(fold))
        for k, columns in enumerate(by_fold):
            held_out[fold == k] = linear.squares(Subset.of(regressions[k], columns))[fold == k]
        subsets = (Subset.of(whole, columns).exchanged() for columns in by_fold)
        best = min(subsets, key=lambda subset: subset.sum_of_squares)
        chi2 = linear.squares(best)[measured].sum() / max(measured.sum() - size, 1)
        trials.append(SizeTrial(size, best.columns, float(chi2), held_out[measured]))
    return trials


def _ladder(
    regression: Regression, sizes: Sequence[int], mutations: int, seed: Sequence[int]
) -> list[tuple[int, ...]]:
    """The best terms of each size; each size starts from its neighbour, upward and back down."""
    best: dict[int, tuple[int, ...]] = {}
    previous: tuple[int, ...] = ()
    for visit, size in enumerate([*sizes, *reversed(sizes[:-1])]):
        starts = [previous, best.get(size, ())]
        previous = best[size] = evolve(regression, size, starts, mutations, (*seed, visit))
    return [best[size] for size in sizes]


def held_out_errors(trials: Sequence[SizeTrial]) -> Array:
    """Sizes by rows, with wild predictions capped."""
    errors = np.array([trial.held_out for trial in trials])
    typical = max(float(np.median(errors, axis=1).min()) / 0.455, 1e-30)  # median of chi-square(1)
    return np.minimum(errors, _WORST_HELD_OUT * max(typical, 1.0))


def chosen_size(trials: Sequence[SizeTrial]) -> SizeTrial:
    """The fewest terms whose held-out error is within one standard error, or 5 %, of the lowest."""
    errors = held_out_errors(trials)
    excess = errors - errors[np.argmin(errors.mean(axis=1))]
    noise = excess.std(axis=1) / np.sqrt(errors.shape[1])
    tied = excess.mean(axis=1) <= np.maximum(noise, 0.05 * errors.mean(axis=1).min())
    return trials[int(np.argmax(tied))]


def size_records(trials: Sequence[SizeTrial]) -> list[dict[str, float]]:
    chosen = chosen_size(trials)
    return [
        {
            "terms": t.terms,
            "chi2_per_dof": t.chi2_per_dof,
            "held_out": float(e),
            "chosen": t is chosen,
        }
        for t, e in zip(trials, held_out_errors(trials).mean(axis=1), strict=True)
    ]
