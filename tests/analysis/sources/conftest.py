"""Synthetic sources: the published carbon dioxide equation, plus seeded noise."""

import numpy as np
import pandas as pd
import pytest

from workbench import load_model
from workbench.analysis.deviations import deviations
from workbench.analysis.sources import compare_sources
from workbench.data.dataset import Dataset


@pytest.fixture(scope="session")
def truth():
    return load_model("carbon-dioxide-span-wagner-1996")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def source(truth, rng):
    """Rows at random states within ranges, or at given ones; noise and bias in %."""

    def make(name, prop="rho", n=40, T=(340, 450), p=(1e6, 3e7), noise=0.03, bias=0.0, **more):
        T, p = (rng.uniform(*x, n) if isinstance(x, tuple) else x for x in (T, p))
        state = (
            {"T": T} if prop in ("psat", "B", "rho_sat_liq", "rho_sat_vap") else {"T": T, "p": p}
        )
        exact = truth.value(prop, **state)
        error = bias + noise * rng.standard_normal(len(exact))
        value = exact / (1 - error / 100)
        return pd.DataFrame({"source": name, "property": prop, **state, "value": value, **more})

    return make


@pytest.fixture(scope="session")
def dataset_of():
    def make(*parts):
        rows = pd.concat([Dataset.of(part).frame for part in parts], ignore_index=True)
        return Dataset.of(rows.assign(file=rows["file"].replace("", "a.csv"), line=rows.index + 2))

    return make


@pytest.fixture(scope="session")
def judge(truth, dataset_of):
    """The source comparison of some sources, or of a Dataset."""

    def make(*parts, model=truth, **keys):
        data = parts[0] if isinstance(parts[0], Dataset) else dataset_of(*parts)
        models = {"model": model}
        return compare_sources(data, models, deviations(data, models, superseded=False), **keys)

    return make
