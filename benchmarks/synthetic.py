"""Noisy synthetic data from CoolProp's equations, and a fitted model's error against them."""

from dataclasses import dataclass

import CoolProp
import numpy as np
import pandas as pd

from workbench.core.codes import Phase
from workbench.data.block import Block
from workbench.models.model import Model

# Per property: rows, and the relative noise.
MIX = {
    "rho": (700, 5e-4),
    "psat": (100, 5e-4),
    "rho_sat_liq": (50, 5e-4),
    "rho_sat_vap": (30, 5e-4),
    "w": (350, 5e-4),
    "cp": (140, 5e-3),
    "cv": (100, 5e-3),
    "cp0": (30, 5e-3),
}
OUTLIERS = 0.01  # the share of rows that are 5 to 30 % off
TARGETS = {"rho": 0.05, "psat": 0.05, "w": 0.1, "cp": 0.5}  # AAD/% from the truth

_GETTERS = {"psat": "p", "w": "speed_sound", "cp": "cpmolar", "cv": "cvmolar", "cp0": "cp0molar"}
_UNITS = {"psat": "Pa", "w": "m/s", **dict.fromkeys(("cp", "cv", "cp0"), "J/(mol K)")}
_QUALITY = {"psat": 0, "rho_sat_liq": 0, "rho_sat_vap": 1}


@dataclass
class Truth:
    name: str

    def __post_init__(self) -> None:
        self.state = state = CoolProp.AbstractState("HEOS", self.name)
        self.Tc, self.pc = state.T_critical(), state.p_critical()
        self.rhoc, self.Tt = state.rhomolar_critical(), state.Tmin()
        self.T_max = min(state.Tmax(), 2.0 * self.Tc)
        self.p_max = min(state.pmax(), 20 * self.pc)

    def fluid(self) -> dict[str, object]:
        """The study's key."""
        return {
            "name": self.name,
            "molar_mass": f"{self.state.molar_mass()} kg/mol",
            "critical": {"T": f"{self.Tc} K", "p": f"{self.pc} Pa", "rho": f"{self.rhoc} mol/m3"},
            "triple": {"T": f"{self.Tt} K"},
        }

    def sample(self, name: str, count: int, rng: np.random.Generator) -> pd.DataFrame:
        """Exact values at random states; of one phase, and outside the critical region."""
        rows: list[tuple[float, float, str, float]] = []
        while len(rows) < count:
            try:
                rows += self._row(name, rng)
            except ValueError:  # a solid
                continue
        return pd.DataFrame(rows, columns=["T/K", "p/Pa", "phase", "value"]).assign(
            property=name, unit=_UNITS.get(name, "mol/m3")
        )

    def _row(self, name: str, rng: np.random.Generator) -> list[tuple[float, float, str, float]]:
        state, p = self.state, np.nan
        T = rng.uniform(self.Tt, 0.99 * self.Tc if name in _QUALITY else self.T_max)
        if name in _QUALITY:
            state.update(CoolProp.QT_INPUTS, _QUALITY[name], T)
        elif name == "cp0":
            state.update(CoolProp.DmolarT_INPUTS, 1e-9, T)
        else:
            p = np.exp(rng.uniform(np.log(0.02 * self.pc), np.log(self.p_max)))
            state.update(CoolProp.PT_INPUTS, p, T)
            if 0.95 < T / self.Tc < 1.1 and 0.5 < state.rhomolar() / self.rhoc < 1.5:
                return []
        phase = (
            ""
            if np.isnan(p) or self.Tc < T
            else "vapor"
            if state.rhomolar() < self.rhoc
            else "liquid"
        )
        return [(T, p, phase, getattr(state, _GETTERS.get(name, "rhomolar"))())]

    def noisy(self, seed: int, mix: dict[str, tuple[int, float]] = MIX) -> pd.DataFrame:
        rng, parts = np.random.default_rng(seed), []
        for name, (count, noise) in mix.items():
            rows = self.sample(name, count, rng)
            gross = rng.choice([-1, 1], count) * rng.uniform(0.05, 0.3, count)
            error = np.where(rng.random(count) < OUTLIERS, gross, rng.normal(0, noise, count))
            parts.append(rows.assign(value=rows["value"] * (1 + error)))
        rows = pd.concat(parts, ignore_index=True).drop(columns="phase")
        return rows.assign(source="synthetic", kind="synthetic")

    def fresh(self, seed: int) -> list[Block]:
        """Exact values at 500 new states for each target, each in its true phase."""
        rng, blocks = np.random.default_rng(seed), []
        for name in TARGETS:
            rows = self.sample(name, 500, rng)
            phase = [Phase.from_label(label) for label in rows["phase"]]
            blocks.append(Block.at(name, rows["T/K"], phase, p=rows["p/Pa"], value=rows["value"]))
        return blocks

    def errors(self, model: Model, seed: int) -> dict[str, float]:
        """AAD/% on fresh states; NaN if the model fails at any."""
        return {
            block.property: 100
            * float(np.mean(abs(model.calculate(block).value / block.value - 1)))
            for block in self.fresh(seed)
        }

    def coverage(self, model: Model, seed: int) -> float:
        """The share of fresh states at which the 95 % band holds the truth."""
        inside = [
            abs(model.calculate(block).value - block.value) <= 1.96 * model.propagate(block)
            for block in self.fresh(seed)
        ]
        return float(np.mean(inside))
