import numpy as np
import pytest

import workbench as wb
from workbench.analysis.derivatives import OF_STATE, two_phase_cv

CP = pytest.importorskip("CoolProp.CoolProp")

T, RHO = np.array([250.0, 250.0, 305.0, 600.0]), np.array([500.0, 24500.0, 9000.0, 15000.0])


@pytest.fixture(scope="module")
def co2():
    return wb.load_model("coolprop:CO2")


@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("phase_identification", lambda state: state.keyed_output(CP.iPIP)),
        ("phi_ddd", lambda state: state.d3alphar_dDelta3()),
        ("fugacity", lambda state: state.fugacity(0)),
    ],
)
def test_against_coolprop(co2, name, peer):
    state, expected = CP.AbstractState("HEOS", "CO2"), []
    for inputs in zip(RHO, T, strict=True):
        state.update(CP.DmolarT_INPUTS, *inputs)
        expected.append(peer(state))
    np.testing.assert_allclose(OF_STATE[name](co2.eos, co2.state(T, rho=RHO)), expected, rtol=1e-5)


def test_two_phase_cv_is_the_slope_of_the_energy_of_a_closed_vessel(co2):
    T, rho = np.array([230.0, 280.0, 303.0]), np.array([2000.0, 10624.9, 12000.0])
    up, down = (CP.PropsSI("Umolar", "T", T + h, "Dmolar", rho, "CO2") for h in (1e-3, -1e-3))
    np.testing.assert_allclose(two_phase_cv(co2.saturation(T), rho), (up - down) / 2e-3, rtol=1e-5)
