"""The keys that a Helmholtz step takes when the study leaves them out."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from workbench.core.errors import DataWarning, InputError
from workbench.study.helmholtz.banks import is_default
from workbench.study.helmholtz.corresponding import Estimate
from workbench.study.helmholtz.fitter import SHAPES
from workbench.study.inputs import Inputs
from workbench.study.step_schema import ParameterRule, Search, Step

IDEAL_GAS_REMEDY = (
    "Supply ideal-gas heat capacities (a column cp0), or sound speeds or heat capacities of the "
    "gas; or name a model that has them, as in 'ideal_gas: coolprop:NAME'. With 'ideal_gas: none' "
    "the equation gives pressures and densities only"
)
ROBUST_SEARCH = {"search": {}, "loss": "cauchy", "reweight": True, "tolerance": 1e-6}
_CALORIC = ("cv", "cp", "w", "c_sat", "dh", "du", "mu_jt")
_OSCILLATORS = 12
_FEWEST_CP0 = 8  # temperatures, for an equation of their own


def with_defaults(step: Step, inputs: Inputs) -> Step:
    """A step that gives no terms is automatic: it searches, and withstands bad and thin data."""
    fluid, own = inputs.fluid, step.model_extra or {}
    if step.hold:
        return step
    rules = {}
    if fluid.rhoc is None and "reducing" not in own and step.start is None:
        estimate = Estimate.of(fluid, inputs.data)
        rho = float(f"{estimate.rhoc:.4g}")
        step = step.model_copy(update={"reducing": {"T": estimate.Tc, "rho": rho}})
        rules["rhoc"] = ParameterRule(vary=True, pull=float(f"{0.03 * rho:.2g}"))
    if not own.get("terms") and step.start is None:
        step = step.with_defaults(search=Search(), loss="cauchy", reweight=True, prior=1.0)
    step = step.with_defaults(tolerance=1e-4, max_evaluations=150 if step.search else 1000)
    if step.search and is_default(step.search):
        rules |= {f"{shape}*": ParameterRule(vary=True) for shape in SHAPES}
    return _with_rules(step, rules)


def _with_rules(step: Step, rules: dict[str, ParameterRule]) -> Step:
    """The study's own rules come last, so that they prevail."""
    others = {pattern: rule for pattern, rule in rules.items() if pattern not in step.parameters}
    return step.model_copy(update={"parameters": others | step.parameters})


def ideal_gas_plan(step: Step, inputs: Inputs, required: bool) -> tuple[dict[str, Step], Step]:
    """Where the ideal-gas part comes from: a step to put before this one, or this step itself."""
    frame, named = inputs.data.frame, inputs.study.ideal_gas
    frame = frame[frame["weight"] > 0]
    if named is not None:
        return ({} if named.lower() == "none" else {"ideal_gas": _from_model(named, inputs)}), step
    cp0 = frame["T"][frame["property"] == "cp0"]
    gas = _gas_temperatures(frame, inputs)
    caloric = frame["T"][frame["property"].isin(_CALORIC)]
    beyond = ~caloric.between(0.9 * cp0.min(), 1.1 * cp0.max())
    if cp0.nunique() >= _FEWEST_CP0 and beyond.sum() <= 0.02 * len(caloric):
        refit = {"c0": ParameterRule(vary=True), "v*": ParameterRule(vary=True)}
        before = Step.model_validate({"form": "planck_einstein", **ROBUST_SEARCH})
        return {"ideal_gas": before}, _with_rules(step, refit if len(caloric) else {})
    if len(cp0) or len(gas):
        return {}, _with_own_ideal_gas(step, pd.concat([cp0, caloric]), inputs)
    problem = "the data say nothing of the ideal gas"
    if required:
        raise InputError(problem, remedy=IDEAL_GAS_REMEDY)
    message = f"{problem}, so the equation has no caloric properties. {IDEAL_GAS_REMEDY}."
    warnings.warn(message, DataWarning, stacklevel=2)
    return {}, step


def _gas_temperatures(frame: pd.DataFrame, inputs: Inputs) -> pd.Series:
    """Of the rows that tell of cp0. The state decides, since files mislabel the phase."""
    rows = frame[frame["property"].isin(("w", "cp", "cv"))]
    estimate = Estimate.of(inputs.fluid, inputs.data)
    thin = (rows["p"] < estimate.vapor_pressure(rows["T"].to_numpy())) | (
        rows["rho"] < estimate.rhoc
    )
    return rows["T"][thin | (rows["phase"] == "saturated vapor")]


def _with_own_ideal_gas(step: Step, T: pd.Series, inputs: Inputs) -> Step:
    """Oscillators of fixed temperatures and free, positive strengths, fitted with the rest."""
    low = min(T.quantile(0.02), inputs.fluid.need("Tc"))
    thetas = np.geomspace(1.5 * low, max(6 * T.quantile(0.98), 15 * low), _OSCILLATORS)
    oscillators = [{"v": 0.5, "theta": float(f"{theta:.3g}")} for theta in thetas]
    ideal: dict[str, Any] = {"c0": 4.0, "planck_einstein": oscillators}
    rules = {
        "c0": ParameterRule(vary=True, min=2.5, pull=2.0),
        "v*": ParameterRule(vary=True, min=0.0, pull=3.0),
    }
    return _with_rules(step.model_copy(update={"ideal": ideal}), rules)


def _from_model(name: str, inputs: Inputs) -> Step:
    with inputs.document.at("ideal_gas"):
        model = inputs.model(name)
        Tc = inputs.fluid.need("Tc")
        T = np.linspace(
            inputs.fluid.Tt or 0.4 * Tc, max(2.5 * Tc, inputs.data.frame["T"].max()), 100
        )
        T = T[np.isfinite(model.value("cp0", T))]
        if len(T) < 10:
            raise InputError(f"{name} has no ideal-gas heat capacity", remedy="Name another model")
    ends = [f"{np.ceil(100 * T[0]) / 100} K", f"{np.floor(T[-1])} K"]
    points = {"property": "cp0", "T": ends, "points": 100, "model": name, "uncertainty": "0.01 %"}
    keys = {"form": "planck_einstein", "search": {}, "artificial": points, "tolerance": 1e-6}
    return Step.model_validate(
        keys | {"weights": {"property": "cp0", "weight": 0, "optional": True}}
    )
