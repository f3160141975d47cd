import numpy as np
import pandas as pd
import pytest

from workbench.analysis.sources import suspect_units

pytestmark = pytest.mark.filterwarnings("error")

SATURATED = (220.0, 300.0)
LIQUID = {"T": (225, 280), "p": (6e6, 5e7)}


def rows_with(found, flag):
    return found.flags.loc[found.flags["flag"] == flag, "row"].tolist()


def test_clean_sources_of_every_size_and_layout_are_hardly_flagged(source, judge, rng):
    parts = []
    for i, n in enumerate([1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 40, 100] * 3):
        noise, bias = 10 ** rng.uniform(-2, -0.5), rng.normal(0, 0.05)
        keys = {"n": n, "noise": noise, "bias": bias}
        isotherms = rng.choice([340.0, 370, 400, 430], n)
        parts += [
            source(f"a{i}", **keys),
            source(f"b{i}", "w", T=isotherms, **keys),
            source(f"c{i}", "psat", T=SATURATED, **keys),
            source(f"d{i}", "cp", **LIQUID, n=n, noise=10 * noise),
        ]
    found = judge(*parts)
    assert len(found.flags) < 0.003 * sum(map(len, parts))


def test_noise_that_grows_toward_one_end_is_hardly_flagged(source, judge, rng):
    parts = [source(f"s{i}", n=200, noise=0.02, p=(1e5, 1e7)) for i in range(5)]
    for rows in parts:
        rows["p"] += 2000 * rng.standard_normal(len(rows))
    assert len(judge(*parts).flags) < 20  # the thinnest gas really is 1 to 2 % off
    stated = (rows.assign(u_p=2000.0, u_value=2e-4 * rows["value"]) for rows in parts)
    assert len(judge(*stated).flags) < 10


def test_the_last_digit_makes_no_outlier(source, judge):
    rows = source("rounded", n=30, p=np.array([1.1e5, *np.linspace(3e6, 2e7, 29)]), T=400.0)
    in_kg = (rows["value"] * 0.0440098).round(1)
    assert abs(in_kg[0] / (rows["value"][0] * 0.0440098) - 1) > 0.02
    assert judge(rows.assign(value=in_kg / 0.0440098)).flags.empty
    in_kg[0] += 0.2
    assert rows_with(judge(rows.assign(value=in_kg / 0.0440098)), "outlier") == [0]


def test_a_small_outlier_is_found_amid_a_larger_systematic_error(source, judge):
    T, p = (x.ravel() for x in np.meshgrid([340.0, 360, 380, 400, 420], np.linspace(2e6, 4e7, 20)))
    rows = source("wavy", T=T, p=p, noise=0.01, bias=0.5 * np.sin(p / 6e6))
    rows.loc[52, "value"] *= 1.003
    found = judge(rows)
    assert 52 in rows_with(found, "outlier")
    assert len(found.flags) <= 2  # a trend 50 times the noise is not followed perfectly
    assert found.statistics["scatter"].max() < 0.03


def test_typing_errors_are_found_when_they_are_many(source, judge, rng):
    rows = source("typed", n=200)
    wrong = rng.choice(200, 40, replace=False)
    rows.loc[wrong, "value"] *= rng.choice([0.1, 0.9, 0.99, 1.01, 1.3], 40)
    assert sorted(judge(rows).flags["row"]) == sorted(wrong)


def test_a_miss_within_the_stated_uncertainty_is_no_outlier(source, judge):
    rows = source("cautious", noise=0.01)
    rows.loc[7, "value"] *= 1.003
    assert rows_with(judge(rows), "outlier") == [7]
    assert judge(rows.assign(u_value=0.002 * rows["value"])).flags.empty


def test_what_other_sources_bear_out_is_the_models_fault(source, judge):
    T = np.linspace(220, 300, 30)
    cold = np.where(T < 232, 8.0, 0.0)
    first, second = (source(name, "psat", T=T, bias=cold) for name in "ab")
    assert set(range(5)) <= set(rows_with(judge(first), "outlier"))
    assert not {0, 1, 2} & set(rows_with(judge(first, second), "outlier"))


def test_a_source_that_its_peers_contradict(source, judge):
    found = judge(source("good"), source("also good"), source("bad", bias=4.0))
    assert set(found.flags["source"]) == {"bad"}
    assert len(rows_with(found, "discordant")) == 40


def test_sources_that_agree_against_the_model_are_not_discordant(source, judge):
    assert judge(source("a", bias=4.0), source("b", bias=4.0)).flags.empty


def test_a_lone_source_far_from_the_model_is_named_but_not_set_aside(source, judge):
    found = judge(source("alone", "w", bias=4.0))
    assert found.flags["flag"].tolist() == ["far from the model"] * 40
    assert set(found.statistics["group"]) == {1}


def test_repeated_rows_name_their_first_appearance(source, judge):
    first, second = source("first", n=10), source("second", n=10)
    copied = first[2:6].assign(source="copy", value=lambda x: x["value"] / 1e3 * 1e3 * (1 + 1e-14))
    flags = judge(first, second, copied, second[:1]).flags
    assert flags["row"].tolist() == [20, 21, 22, 23, 24]
    assert flags["reason"].iloc[0].endswith("as first, line 4")
    assert flags["reason"].iloc[-1].endswith("as this source, line 12")


def test_laboratories_may_agree_at_a_popular_state(judge):
    values = {"a": 6.434e6, "b": 6.434e6, "c": 6.436e6}
    rows = pd.DataFrame({"source": list(values), "value": list(values.values())})
    assert judge(rows.assign(property="psat", T=298.15)).flags.empty


@pytest.mark.parametrize(
    ("prop", "keys", "column", "change", "words"),
    [
        ("psat", {"T": SATURATED}, "value", lambda x: x / 100, "bar under a kPa heading"),
        ("psat", {"T": SATURATED}, "value", lambda x: x / 1.01325, "atm under a bar heading"),
        ("psat", {"T": SATURATED, "n": 1}, "value", lambda x: x * 10, "bar under a MPa heading"),
        ("rho", {}, "p", lambda x: x / 100, "100 times too small: probably bar under a kPa"),
        ("rho", LIQUID, "p", lambda x: x / 100, "bar under a kPa heading"),
        ("rho", LIQUID, "p", lambda x: x * 10, "bar under a MPa heading"),
        ("rho", {}, "T", lambda x: x - 273.15, "degC under a K heading"),
        ("w", {}, "T", lambda x: x + 273.15, "K under a degC heading"),
        ("rho", LIQUID, "value", lambda x: x * 44.0098, "kg/m3 under a mol/L heading"),
        ("cp", {}, "value", lambda x: x / 44.0098, "kJ/(kg K) under a J/(mol K) heading"),
        ("cv", {}, "value", lambda x: x / 4.184, "cal/(mol K) under a J/(mol K) heading"),
        ("B", {"T": (250, 400)}, "value", lambda x: x / 1000, "L/mol under a cm3/mol heading"),
    ],
)
def test_a_wrong_unit_is_named(source, dataset_of, truth, prop, keys, column, change, words):
    wrong = source("Smith 1990", prop, **keys)
    wrong[column] = change(wrong[column])
    (message,) = suspect_units(dataset_of(source("right", prop, **keys), wrong), truth)
    assert "Smith 1990" in message
    assert words in message


def test_a_plain_bias_is_not_blamed_on_a_unit(source, dataset_of, truth):
    biases = [-9, -5, -0.8, -0.4, 0.35, 0.5, 0.7, 4.5, 7, 12]
    parts = [source(f"{b}", bias=b, n=8, T=(240, 250), p=2e6) for b in biases]
    parts += [source(f"{b}", "w", bias=b, **LIQUID) for b in biases]
    assert suspect_units(dataset_of(*parts), truth) == []


def test_rows_in_a_wrong_unit_get_no_other_flag_and_are_set_aside(source, judge):
    wrong = source("wrong", "psat", T=SATURATED)
    found = judge(source("right", "psat", T=SATURATED), wrong.assign(value=wrong["value"] / 100))
    assert found.flags["flag"].tolist() == ["wrong unit"] * 40
    assert found.statistics["group"].tolist() == [1, 3]


def test_wrong_phases(source, judge, truth):
    gas = source("mislabelled", "w", n=5, T=(270, 290), p=(1e6, 2.5e6), phase="liquid")
    T = np.array([270.0, 280.0])
    saturated = truth.saturation(T)
    unlabelled = pd.DataFrame({"T": T, "p": saturated.p * 0.999, "value": saturated.liquid.w})
    swapped = source("swapped", "rho_sat_vap", n=2, T=SATURATED).assign(property="rho_sat_liq")
    flags = judge(gas, unlabelled.assign(source="unlabelled", property="w"), swapped).flags
    assert flags["flag"].tolist() == ["wrong phase"] * 9
    said = flags.groupby("source")["reason"].first()
    assert "compared as vapor" in said["mislabelled"]
    assert "that of the liquid" in said["unlabelled"]
    assert "that of the saturated vapor" in said["swapped"]


def test_the_dome_a_metastable_liquid_and_a_solid(judge, truth):
    liquid = truth.state(280.0, p=3e6, phase="liquid").rho
    rows = pd.DataFrame(
        [
            {"source": "a", "property": "cv", "T": 280, "rho": 10000, "value": 90},
            {"source": "b", "property": "rho", "T": 280, "p": 3e6, "value": liquid},
            {"source": "c", "property": "psat", "T": 200, "value": 2.3e5},
        ]
    )
    flags = judge(rows).flags.set_index("source")
    assert flags["flag"].to_dict() == {"a": "two phase", "b": "metastable", "c": "no model value"}
    assert "below the triple point" in flags["reason"]["c"]


def test_calculated_values(source, judge):
    T, p = (x.ravel() for x in np.meshgrid(np.linspace(380, 450, 8), np.linspace(1e6, 8e6, 8)))
    copied = source("from the model", noise=0.0005)
    smooth = source("from another", T=T, p=p, noise=0.0, bias=0.1 + p / 5e7)
    declared = source("declared", noise=0.0, kind="calculated")
    found = judge(source("measured"), copied, smooth, declared)
    assert found.flags.value_counts(["source", "flag"]).to_dict() == {
        ("from another", "suspiciously smooth"): 64,
        ("from the model", "probably calculated"): 40,
    }
    groups = found.statistics.groupby("source")["group"].first()
    assert groups[["from another", "from the model"]].tolist() == [1, 2]


def test_following_a_model_fitted_to_them_is_no_fault(source, judge):
    precise = source("precise", noise=0.002)
    assert len(judge(precise).flags) == 40
    assert judge(precise, fitted=True).flags.empty
