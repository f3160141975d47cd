"""Faults that are known from the papers and the files' origins, found with no hint."""

import pytest

from workbench import load_model, read_dataset
from workbench.analysis.deviations import deviations

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture
def flags_of(judge):
    def make(path, name):
        model = load_model(name)
        return judge(read_dataset(path, fluid=model.fluid), model=model).flags

    return make


@pytest.mark.parametrize("model", ["propane-goodwin-haynes-1982", "coolprop:Propane"])
def test_raos_sound_speeds(root, flags_of, model):
    flags = flags_of(root / "datasets/propane/sound-speed.csv", model)
    assert flags.query("flag == 'discordant'")["source"].tolist() == ["Rao"] * 19


@pytest.mark.parametrize("model", ["carbon-monoxide-goodwin-1985", "coolprop:CarbonMonoxide"])
def test_michels_misprint(root, flags_of, model):
    flags = flags_of(root / "datasets/carbon-monoxide/density.csv", model)
    found = flags.query("flag == 'outlier' and source == 'Michels'")
    assert found["p_Pa"].tolist() == pytest.approx([46.1613e6])


def test_methanes_typing_errors(public_data, judge):
    model = load_model("coolprop:Methane")
    data = read_dataset(public_data / "methane/measurements.csv", fluid=model.fluid)
    flags = judge(data, model=model).flags
    assert "below the triple point" in flags.query("T_K == 37")["reason"].item()
    far = deviations(data, {"": model}).query("abs(deviation_pct) > 5")
    assert len(far) > 200
    assert far["row"].isin(flags["row"]).mean() > 0.97


def test_repeated_r1234yf_vapor_pressures(public_data, flags_of):
    flags = flags_of(public_data / "r1234yf/measurements.csv", "coolprop:R1234yf")
    counts = flags.query("flag == 'repeated' and property == 'psat'")["source"].value_counts()
    copies = ["j.fluid.2013.12.015", "j.fluid.2014.04.015", "j.fluid.2016.01.028"]
    assert [counts[f"10.1016/{doi}"] for doi in copies] == [5, 5, 5]
    assert counts["10.1021/acs.jced.7b01073"] == 5


def test_calculated_carbon_dioxide_densities(public_data, flags_of):
    path = public_data / "thermoml/j.tca.2011.01.039.xml"
    flags = flags_of(path, "carbon-dioxide-span-wagner-1996")
    assert flags["flag"].tolist() == ["probably calculated"] * 15


def test_a_gas_labelled_as_liquid(public_data, flags_of):
    flags = flags_of(public_data / "thermoml/s10765-010-0885-7.xml", "coolprop:R1234yf")
    assert (flags["flag"] == "wrong phase").sum() == 41
