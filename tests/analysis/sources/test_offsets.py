import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("error")


def test_planted_offsets_are_recovered_with_honest_uncertainties(source, judge):
    """Sixty independent pairs, each in a band of temperature of its own."""
    parts = []
    for i, low in enumerate(340 * 1.019 ** np.arange(60)):
        T = (low, low * 1.012)
        parts += [
            source(f"high {i}", T=T, n=20, noise=0.05, bias=0.1),
            source(f"plain {i}", T=T, n=50, noise=0.02),
        ]
    pairs = judge(*parts).offsets.query("compared_in == 'rho' and source.str.startswith('high')")
    assert len(pairs) == 60
    z = (pairs["offset"] - 0.1) / pairs["uncertainty"]
    assert pairs["uncertainty"].median() == pytest.approx(np.hypot(0.05 / 20**0.5, 0.003), rel=0.2)
    assert abs(z.mean()) < 0.4
    assert 0.75 < z.std() < 1.3


def test_the_models_own_error_cancels(source, judge, rng):
    """The model is 2 % off across the range, and the sources crowd at opposite ends of it."""
    hot, cold = 220 + 80 * rng.beta(3, 1, 60), 220 + 80 * rng.beta(1, 3, 60)
    parts = [
        source(name, "psat", T=T, bias=bias + 6 * np.log(T / 260))
        for name, T, bias in (("a", hot, 0.1), ("b", cold, 0.0))
    ]
    pair = judge(*parts).offsets.set_index("source").loc["a"]
    assert pair["mean"] - pair["mean_other"] > 0.3
    assert pair["uncertainty"] < 0.015
    assert pair["offset"] == pytest.approx(0.1, abs=2 * pair["uncertainty"])


def test_sources_apart_in_temperature_pressure_or_phase_do_not_overlap(source, judge):
    found = judge(
        source("cold", T=(340, 360), p=(1e6, 3e6)),
        source("hot", T=(400, 450), p=(1e6, 3e6)),
        source("dense", T=(340, 360), p=(2e7, 3e7)),
        source("vapor", T=280.0, p=(3.9e6, 4.1e6)),
        source("liquid", T=280.0, p=(4.2e6, 4.4e6)),
    )
    assert found.offsets.empty


def test_single_points_at_one_state(source, judge):
    one = {"n": 1, "T": np.array([250.0]), "p": 5e6, "noise": 0.0}
    pairs = judge(source("a", bias=0.2, **one), source("b", **one)).offsets
    assert sorted(pairs["offset"]) == pytest.approx([-0.2, 0.2])
    assert pairs["uncertainty"].tolist() == pytest.approx([0.1 * 2**0.5] * 2)
