"""Carbon dioxide from synthetic data in the mix of Span and Wagner's Table 29.

    python benchmarks/carbon_dioxide.py

The values come from CoolProp, with normal noise of the stated uncertainty. First the 42
coefficients are refitted from a perturbed start; then terms are searched in the 860-term bank.
"""

import time

import CoolProp
import numpy as np
import pandas as pd

import workbench as wb
from workbench.analysis.checks import physical_checks
from workbench.data.dataset import Dataset

PUBLISHED = "carbon-dioxide-span-wagner-1996"
# Property, phase, rows, relative noise.
MIX = [
    ("rho", "", 2824, 3e-4),
    ("cv", "", 553, 1e-2),
    ("cp", "", 359, 3e-3),
    ("cp", "saturated liquid", 73, 1e-2),
    ("w", "", 422, 1e-3),
    ("w", "saturated liquid", 23, 5e-3),
    ("w", "saturated vapor", 18, 5e-3),
    ("dh", "", 10, 3e-3),
    ("du", "", 150, 5e-3),
    ("mu_jt", "", 34, 1e-2),
    ("psat", "", 109, 1e-4),
    ("rho_sat_liq", "", 50, 2e-4),
    ("rho_sat_vap", "", 42, 3e-4),
]
PRESSURE_NOISE = 1e-4  # of p-rho-T
_GETTERS = {"cv": "cvmolar", "cp": "cpmolar", "w": "speed_sound", "psat": "p"}


def _single_phase(state, rng):
    """A fifth near the critical point, a tenth hot or dense, the rest to 525 K and 40 MPa."""
    while True:
        draw = rng.random()
        try:
            if draw < 0.2:
                T, rho = 304.2 + 30 * rng.random() ** 2, rng.uniform(5e3, 16e3)
                return state.update(CoolProp.DmolarT_INPUTS, rho, T)
            T_max, p_max = (1100, 800e6) if draw > 0.9 else (525, 40e6)
            p = np.exp(rng.uniform(np.log(2e5), np.log(p_max)))
            return state.update(CoolProp.PT_INPUTS, p, rng.uniform(217, T_max))
        except ValueError:  # a solid
            continue


def _exact(name, phase, state, rng):
    if phase or "sat" in name:
        state.update(CoolProp.QT_INPUTS, "vap" in name + phase, rng.uniform(217, 303))
        row = {"T": state.T()}
    else:
        _single_phase(state, rng)
        fixed = {"rho": state.rhomolar()} if name in ("cv", "du") else {"p": state.p()}
        row = {"T": state.T(), **fixed}
    if name == "dh":
        first, row["T2"], row["p2"] = state.hmolar(), row["T"] + 100, row["p"]
        state.update(CoolProp.PT_INPUTS, row["p2"], row["T2"])
        return row | {"value": state.hmolar() - first}
    if name == "du":
        first, row["T2"], row["rho2"] = state.umolar(), row["T"] + 20, row["rho"]
        state.update(CoolProp.DmolarT_INPUTS, row["rho2"], row["T2"])
        return row | {"value": state.umolar() - first}
    if name == "mu_jt":
        return row | {
            "value": state.first_partial_deriv(CoolProp.iT, CoolProp.iP, CoolProp.iHmolar)
        }
    return row | {"value": getattr(state, _GETTERS.get(name, "rhomolar"))()}


def noisy_data(seed, times=1.0):
    rng, state, parts = np.random.default_rng(seed), CoolProp.AbstractState("HEOS", "CO2"), []
    for name, phase, count, noise in MIX:
        rows = pd.DataFrame([_exact(name, phase, state, rng) for _ in range(round(count * times))])
        rows["u_value"] = noise * abs(rows["value"])
        rows["value"] += rng.normal(0, rows["u_value"])
        if name == "rho":
            rows["u_p"] = PRESSURE_NOISE * rows["p"]
            rows["p"] += rng.normal(0, rows["u_p"])
        parts.append(rows.assign(property=name, phase=phase, source="synthetic", kind="synthetic"))
    return Dataset.of(pd.concat(parts).fillna({"phase": ""}))


def refit_study(data, seed=0):
    """Every coefficient starts off by a normal 0.1 %, which ruins the equation's pressures."""
    rng, values = np.random.default_rng(seed), wb.load_model(PUBLISHED).eos.values
    start = {f"n{i}": values[f"n{i}"] * (1 + 1e-3 * rng.normal()) for i in range(1, 43)}
    return {
        "fluid": PUBLISHED,
        "data": data,
        "fit": {"eos": {"start": PUBLISHED, "parameters": start}},
    }


def search_study(data):
    search = {
        "bank": "span-wagner-1996",
        "terms": 42,
        "limits": {"polynomial": 8, "nonanalytic": 4},
    }
    eos = {"form": "helmholtz", "search": search, "loss": "linear", "reweight": False}
    return {"fluid": PUBLISHED, "data": data, "ideal_gas": PUBLISHED, "fit": {"eos": eos}}


def main():
    data = noisy_data(seed=1)
    for label, study in (("refit", refit_study(data)), ("search", search_study(data))):
        started = time.perf_counter()
        result = wb.fit(study)
        seconds, step = time.perf_counter() - started, result.steps.loc["eos"]
        terms = result.model.eos.terms
        polynomial = sum(term.kind == "power" and term.l == 0 for term in terms)
        nonanalytic = sum(term.kind == "nonanalytic" for term in terms)
        warned = [check.name for check in physical_checks(result.model) if check.verdict == "warn"]
        print(
            f"{label}: {step.n_points} points, {len(terms)} terms ({polynomial} polynomial, "
            f"{nonanalytic} nonanalytic), chi2/dof {step.chi2_per_dof:.3f}, {seconds:.0f} s, "
            f"converged: {result.converged}, checks that warn: {', '.join(warned) or 'none'}"
        )


if __name__ == "__main__":
    main()
