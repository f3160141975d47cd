"""Goodwin's forms from their generic starts, on synthetic data of fluids that he did not fit."""

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from workbench.data.block import Block

PropsSI = pytest.importorskip("CoolProp.CoolProp").PropsSI

UNITS = {
    **dict.fromkeys(("p", "psat"), "Pa"),
    **dict.fromkeys(("rho", "rho_sat_liq", "rho_sat_vap"), "(mol/m3)"),
    **dict.fromkeys(("cp0", "c_sat", "s"), "(J/(mol K))"),
    "T": "K",
    "h_vap": "(J/mol)",
    "h": "(J/mol)",
    "B": "(m3/mol)",
    "C": "(m6/mol2)",
}


def saturated(key, T, fluid, quality=0):
    return PropsSI(key, "T", T, "Q", quality, fluid)


def single_phase(fluid, seed, count):
    """T and p, outside the critical region and off the saturation line."""
    random, (Tc, pc) = np.random.default_rng(seed), (PropsSI(k, fluid) for k in ("Tcrit", "pcrit"))
    T, p = Tc * random.uniform(0.6, 1.2, count), pc * 10 ** random.uniform(-1.5, 0.9, count)
    clear = np.abs(p / saturated("P", np.minimum(T, 0.999 * Tc), fluid) - 1) > 0.05
    clear &= (np.abs(T / Tc - 1.03) > 0.08) | (np.abs(np.log(p / pc)) > 0.8)
    return T[clear], p[clear]


def tables(fluid):
    Tt, Tc = PropsSI("Ttriple", fluid), PropsSI("Tcrit", fluid)
    T = Tc - (Tc - Tt - 0.01) * np.linspace(0.05, 1, 40) ** 2
    warm, gas = T[0.5 * Tc < T], np.linspace(0.7 * Tc, 1.5 * Tc, 20)
    cold, every = T[0.95 * Tc > T], np.linspace(Tt, 1.5 * Tc, 30)
    s_up, s_down = (saturated("Smolar", cold + h, fluid) for h in (1e-3, -1e-3))
    h_liquid, h_vapor = (saturated("Hmolar", T, fluid, quality) for quality in (0, 1))
    at_T, at_p = single_phase(fluid, 0, 400)
    return [
        {"T": T, "psat": saturated("P", T, fluid)},
        {"T": T, "rho_sat_liq": saturated("Dmolar", T, fluid), "h_vap": h_vapor - h_liquid},
        {"T": warm, "rho_sat_vap": saturated("Dmolar", warm, fluid, 1)},
        {"T": cold, "c_sat": cold * (s_up - s_down) / 2e-3},
        {"T": T, "h": h_liquid, "s": saturated("Smolar", T, fluid), "phase": "saturated liquid"},
        {"T": every, "cp0": PropsSI("Cp0molar", "T", every, "Dmolar", 1e-9, fluid)},
        {"T": gas, **{k: PropsSI(f"{k}virial", "T", gas, "Dmolar", 1e-9, fluid) for k in "BC"}},
        {"T": at_T, "p": at_p, "rho": PropsSI("Dmolar", "T", at_T, "P", at_p, fluid)},
    ]


def fitted(fluid, folder, steps):
    for number, table in enumerate(tables(fluid)):
        frame = pd.DataFrame(table).rename(columns={k: f"{k}/{unit}" for k, unit in UNITS.items()})
        frame.assign(kind="synthetic").to_csv(folder / f"{number}.csv", index=False)

    def constant(key, unit):
        return f"{PropsSI(key, fluid)} {unit}"

    critical = {"T": ("Tcrit", "K"), "p": ("pcrit", "Pa"), "rho": ("rhomolar_critical", "mol/m3")}
    constants = {
        "name": fluid,
        "molar_mass": constant("molar_mass", "kg/mol"),
        "critical": {name: constant(*key) for name, key in critical.items()},
        "triple": {"T": constant("Ttriple", "K")},
    }
    result = wb.fit({"fluid": constants, "data": [str(folder / "*.csv")], "fit": steps})
    assert result.converged
    return result.model


def aad(found, truth):
    return 100 * np.mean(np.abs(found / truth - 1))


def goodwin_steps(variant):
    return {
        "ideal_gas": {"form": "goodwin_ideal_gas", "variant": variant},
        "vapor_pressure": {"form": "goodwin_vapor_pressure"},
        "liquid_density": {"form": "goodwin_liquid_density", "variant": variant},
        "vapor_density": {"form": "goodwin_vapor_density", "variant": variant},
        "liquid_heat_capacity": {"form": "goodwin_liquid_heat_capacity"},
        "eos": {"form": "nonanalytic", "variant": variant, "rows": {"property": "rho"}},
    }


WAGNER_STEPS = {
    "ideal_gas": {"form": "planck_einstein"},
    **{step: {"form": "wagner"} for step in ("vapor_pressure", "liquid_density", "vapor_density")},
    "eos": {"form": "nonanalytic", "rows": {"property": "rho"}},
}


@pytest.mark.parametrize(
    ("fluid", "steps"),
    [
        ("IsoButane", goodwin_steps(1982)),
        ("R134a", goodwin_steps(1985)),
        ("Nitrogen", WAGNER_STEPS),
    ],
    ids=["1982", "1985", "on Wagner's equations"],
)
def test_the_equation_of_state_predicts_fresh_states(tmp_path, fluid, steps):
    model = fitted(fluid, tmp_path, steps)
    T, p = single_phase(fluid, 1, 200)
    state = model.state(T, p)
    assert state.ok.all()
    assert aad(state.rho, PropsSI("Dmolar", "T", T, "P", p, fluid)) < 0.3
    assert aad(state.cp, PropsSI("Cpmolar", "T", T, "P", p, fluid)) < 2
    assert aad(state.w, PropsSI("A", "T", T, "P", p, fluid)) < 3


def test_the_other_forms_fit_and_the_thermal_loops_predict_low_pressures(tmp_path):
    fluid = "IsoButane"
    boiling = PropsSI("T", "P", 101325, "Q", 0, fluid)
    h_vap = saturated("Hmolar", boiling, fluid, 1) - saturated("Hmolar", boiling, fluid)
    low = {"property": "psat", "T": ["115 K", "250 K"], "step": "loop", "uncertainty": "0.1 %"}
    steps = {
        "cp0": {"form": "planck_einstein"},
        "B": {"form": "goodwin_virial", "property": "B", "exponents": [0, 1, 3, 6]},
        "C": {"form": "goodwin_virial", "property": "C", "parameters": {"T0": "free"}},
        "rho_sat_liq": {"form": "goodwin_liquid_density"},
        "c_sat": {"form": "goodwin_liquid_heat_capacity"},
        "loop": {"form": "thermal_loop", "T": f"{boiling} K", "h_vap": f"{h_vap} J/mol"},
        "psat": {
            "form": "goodwin_vapor_pressure",
            "rows": {"T": ["260 K", None]},
            "artificial": low,
            "constraints": "critical_point",
        },
        "h_vap": {"form": "goodwin_heat_of_vaporization"},
        "h": {"form": "goodwin_liquid_enthalpy"},
        "s": {"form": "goodwin_liquid_entropy", "variant": 1982, "rows": {"property": "s"}},
    }
    model = fitted(fluid, tmp_path, steps)
    share_of_range = {"B": 0.003, "C": 0.05, "h_vap": 0.01, "h": 0.001, "s": 0.001}
    for table in tables(fluid):
        for name in share_of_range.keys() & table.keys():
            found = model.equations[name].calculate(Block.at(name, table["T"])).value
            assert found == pytest.approx(
                table[name], abs=share_of_range[name] * np.ptp(table[name])
            )
    T = np.linspace(115, 250, 10)  # down to 0.03 Pa, where no vapor pressure was fitted
    assert model.value("psat", T) == pytest.approx(saturated("P", T, fluid), rel=0.005)


def test_the_melting_line_and_the_permittivity_are_recovered_from_a_generic_start(tmp_path):
    truth = wb.load_model("propane-goodwin-haynes-1982")
    melting = np.linspace(86, 100, 8)
    T, p = (x.ravel() for x in np.meshgrid([100.0, 200, 300, 400], [1e6, 1e7, 3e7]))
    frames = {
        "melting": {"T/K": melting, "pmelt/Pa": truth.value("pmelt", melting)},
        "dielectric": {"T/K": T, "p/Pa": p, "permittivity": truth.value("permittivity", T, p=p)},
    }
    for name, columns in frames.items():
        pd.DataFrame(columns).to_csv(tmp_path / f"{name}.csv", index=False)
    held = {"start": truth.name, "hold": True}
    steps = {
        **dict.fromkeys(("ideal_gas", "vapor_pressure", "liquid_density", "vapor_density"), held),
        "eos": held | {"liquid_start": "vaporization"},
        "melting": {"form": "simon"},
        "permittivity": {"form": "clausius_mossotti"},
    }
    model = wb.fit({"fluid": truth.name, "data": [str(tmp_path / "*.csv")], "fit": steps}).model
    for step in ("melting", "permittivity"):
        assert model.equations[step].values == pytest.approx(truth.equations[step].values, rel=1e-6)
