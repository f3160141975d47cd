import pandas as pd
import pytest

import workbench as wb


@pytest.fixture
def formula_fit():
    """Fit a formula to y(T), given as sound speeds; with more columns and more keys of the step."""

    def run(expression, T, y, u, columns=None, study=None, **keys):
        rows = {"T/K": T, "p/Pa": 1.0, "w/(m/s)": y, "u(w)/(m/s)": u, **(columns or {})}
        step = {"form": "expression", "property": "w", "expression": expression, **keys}
        fluid = {"name": "test", "molar_mass": "30 g/mol"}
        given = {"fluid": fluid, "data": pd.DataFrame(rows), "fit": {"line": step}}
        result = wb.fit(given | (study or {}), jobs=1)
        return result, result.coefficients.set_index("parameter")

    return run
