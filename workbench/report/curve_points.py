"""The measurements that belong on a figure of property curves."""

import numpy as np
import pandas as pd

from workbench.analysis.paths import LINE_PRESSURES, Path, Variable
from workbench.analysis.tables.column import Column
from workbench.analysis.tables.quantities import Quantity
from workbench.core.arrays import Array, Mask

NEAR = {"T": 5e-4, "p": 0.01, "rho": 0.01}  # relative distance from the value held along a curve

_STATE = {"T": "T_K", "p": "p_Pa", "rho": "rho_mol_m3"}
_THERMAL = ("rho", "psat", "rho_sat_liq", "rho_sat_vap", "pmelt", "psub")
_ON_LINE = {
    "saturated liquid": ("psat", "rho_sat_liq"),
    "saturated vapor": ("rho_sat_vap",),
    **{line: (name,) for line, name in LINE_PRESSURES.items()},
}


def points_on(
    rows: pd.DataFrame, column: Column, x: Variable, paths: list[Path], everywhere: bool
) -> tuple[pd.DataFrame, Array, Array]:
    """Of a model's deviations, those on the paths; with x in SI, and y in the column's unit."""
    quantity = column.quantity
    if not isinstance(quantity, Quantity):  # nobody measures a formula
        return rows[:0], np.empty(0), np.empty(0)
    name = quantity.entry.name
    chosen = rows["property"].isin(_THERMAL if name in _STATE else [name]).to_numpy()
    if quantity.phase:
        chosen = chosen & _on(rows, Path(f"saturated {quantity.phase}"))  # type: ignore[arg-type]
    if not everywhere:
        chosen = chosen & np.any([_on(rows, path) for path in paths], axis=0)
    rows = rows[chosen]
    y = column.divisor.from_si(rows[_STATE.get(name, "measured")], rows["T_K"])
    return rows, rows[_STATE[x]].to_numpy(), y.to_numpy()


def _on(rows: pd.DataFrame, path: Path) -> Mask:
    held, value = path
    if not held:
        return np.ones(len(rows), dtype=bool)
    if held in _ON_LINE:
        return np.asarray((rows["phase"] == held) | rows["property"].isin(_ON_LINE[held]))
    return np.asarray(abs(rows[_STATE[held]] - value) <= NEAR[held] * value)
