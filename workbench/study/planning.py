"""The steps of a study, with all that it left to the workbench filled in."""

import warnings

import pandas as pd

from workbench.core.errors import DataWarning, InputError
from workbench.core.properties import PROPERTIES
from workbench.models.eos import EquationOfState
from workbench.models.equation import Context, Equation
from workbench.models.helmholtz.equation import Helmholtz
from workbench.study.helmholtz.defaults import (
    IDEAL_GAS_REMEDY,
    ROBUST_SEARCH,
    ideal_gas_plan,
    with_defaults,
)
from workbench.study.inputs import Inputs
from workbench.study.starts import USUAL_STEPS, start_of
from workbench.study.step_schema import Step

_BOUNDARIES = {
    "pmelt": ("Tt", "pt"),
    "psub": ("Tt", "pt"),
    "psat": ("Tc", "pc"),
    "rho_sat_liq": ("Tc", "rhoc"),
    "rho_sat_vap": ("Tc", "rhoc"),
}
_FEWEST_TEMPERATURES = 4  # for an auxiliary equation
_FEWEST_DENSITIES = 5  # for an equation of state


def planned_steps(inputs: Inputs) -> dict[str, Step]:
    document, automatic = inputs.document, inputs.study.fit is None
    with document.at("data"):
        steps = _automatic_steps(inputs) if inputs.study.fit is None else inputs.study.fit
    starts = {}
    for name, step in steps.items():  # so that a misspelt key stops the run before any fit
        with document.at("fit", name):
            starts[name] = start_of(name, step, inputs)
    if not any(start.form is Helmholtz for start in starts.values()):
        return steps
    planned: dict[str, Step] = {}
    unfitted: dict[str, Equation] = {}
    for name, step in steps.items():
        start, context = starts[name], Context(inputs.fluid, unfitted)
        with document.at(*(("data",) if automatic else ("fit", name))):
            if start.form is Helmholtz:
                if not (context.provider("cp0") or start.options.ideal or planned.keys() - steps):
                    before, step = ideal_gas_plan(step, inputs, required=automatic)
                    planned |= {_unused(key, steps): new for key, new in before.items()}
                step = with_defaults(step, inputs)
            elif not issubclass(start.form, EquationOfState):
                unfitted[name] = start.equation(context)
        planned[name] = step
    return planned


def _unused(name: str, taken: dict[str, Step]) -> str:
    return _unused(f"{name}_", taken) if name in taken else name


def _automatic_steps(inputs: Inputs) -> dict[str, Step]:
    frame, fluid = inputs.data.frame, inputs.fluid
    frame = frame[frame["weight"] > 0]
    steps = {}
    for name, constants in _BOUNDARIES.items():
        rows = frame[frame["property"] == name]
        if rows["T"].nunique() < _FEWEST_TEMPERATURES:
            continue
        if lacking := [constant for constant in constants if getattr(fluid, constant) is None]:
            message = f"no equation for {PROPERTIES[name].label}: the fluid has no {lacking[0]}"
            warnings.warn(message, DataWarning, stacklevel=2)
        elif _within_range(rows, name, inputs) >= _FEWEST_TEMPERATURES:
            keys = {"form": "wagner", "property": name, **ROBUST_SEARCH}
            steps[USUAL_STEPS[name]] = Step.model_validate(keys)
    counts = frame["property"].value_counts()
    densities = sum(counts.get(name, 0) for name in ("rho", "rho_sat_liq", "rho_sat_vap"))
    saturation_only = counts.get("rho", 0) == 0 and not (
        counts.get("cp0") or inputs.study.ideal_gas
    )
    if densities >= _FEWEST_DENSITIES and not (saturation_only and steps):
        return steps | {"eos": Step(form="helmholtz")}
    if frame["T"][frame["property"] == "cp0"].nunique() >= _FEWEST_TEMPERATURES:
        steps[USUAL_STEPS["cp0"]] = Step.model_validate(
            {"form": "planck_einstein", **ROBUST_SEARCH}
        )
    need = f"at least {_FEWEST_DENSITIES} densities, and an ideal-gas part. {IDEAL_GAS_REMEDY}"
    if not steps:
        raise InputError(
            f"there are too few data to fit anything ({len(frame)} rows with a weight above zero)",
            remedy=f"An auxiliary equation needs {_FEWEST_TEMPERATURES} temperatures, and an "
            f"equation of state {need}",
        )
    warnings.warn(f"no equation of state was fitted: that needs {need}.", DataWarning, stacklevel=2)
    return steps


def _within_range(rows: pd.DataFrame, name: str, inputs: Inputs) -> int:
    fluid = inputs.fluid
    ends = {"pmelt": (fluid.Tt, None), "psub": (None, fluid.Tt)}.get(name, (fluid.Tt, fluid.Tc))
    return int(rows["T"][rows["T"].between(ends[0] or 0, ends[1] or float("inf"))].nunique())
