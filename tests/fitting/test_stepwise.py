from itertools import combinations

import numpy as np
import pytest

from workbench.fitting.evolution import evolve
from workbench.fitting.stepwise import Regression, Subset

x = np.linspace(0.1, 2, 120)
X = x[:, None] ** np.arange(0, 7, 0.5)
NOISE = np.random.default_rng(0).normal(0, 1e-4, len(x))


def regression(y, limits=(14, 14), kept=0):
    return Regression.of(X, y, len(y), np.arange(14) // 7, np.array(limits), kept)


def squares(columns, y):
    return np.linalg.lstsq(X[:, list(columns)], y)[1][0]


def test_every_move_is_priced_as_least_squares_would():
    y = np.sin(3 * x)
    subset = Subset.of(regression(y), [0, 3, 7, 11, 5]).minus(4)
    now = squares([0, 3, 7, 11], y)
    assert subset.coefficients == pytest.approx(np.linalg.lstsq(X[:, [0, 3, 7, 11]], y)[0])
    assert subset.gains()[9] == pytest.approx(now - squares([0, 3, 7, 11, 9], y))
    assert subset.losses()[1] == pytest.approx(squares([0, 7, 11], y) - now)
    position, column, gain = subset.best_exchange()
    exchanges = {
        (i, j): now - squares({*subset.columns, j} - {old}, y)
        for i, old in enumerate(subset.columns)
        for j in set(range(14)) - set(subset.columns)
    }
    assert (position, column) == max(exchanges, key=exchanges.get)
    assert gain == pytest.approx(exchanges[position, column])


def test_mutation_reaches_the_best_of_all_subsets_and_repeats():
    y = np.sin(5 * x) + NOISE
    best = min(combinations(range(14), 5), key=lambda columns: squares(columns, y))
    found = evolve(regression(y), 5, [()], 60, [0])
    assert sorted(found) == list(best)
    assert evolve(regression(y), 5, [()], 60, [0]) == found


def test_the_tests_drop_terms_that_explain_only_noise():
    y = X[:, [1, 6, 12]] @ [1, -2, 0.3] + NOISE
    assert sorted(Subset.of(regression(y), [1, 3, 6, 9, 12]).pruned().columns) == [1, 6, 12]


def test_limits_and_kept_terms_hold():
    found = evolve(regression(np.sin(5 * x), limits=(14, 1), kept=2), 5, [()], 30, [0])
    assert found[:2] == (0, 1)
    assert len(found) == 5
    assert sum(column >= 7 for column in found) <= 1
