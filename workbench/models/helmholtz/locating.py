"""Two ways to find the states of a block's rows: strictly, and quickly for a fit."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from workbench.core.arrays import Array, Codes, Indices
from workbench.data.block import Block
from workbench.models.equation import Context
from workbench.models.helmholtz.density import (
    ANY,
    LIQUID,
    VAPOR,
    solve_density,
    supercritical_start,
)
from workbench.models.helmholtz.kernel import Kernel
from workbench.models.helmholtz.maxwell import corresponding_states, solve_maxwell
from workbench.models.helmholtz.phases import density_at, dome_check, start_beside, stated_side
from workbench.models.helmholtz.reasons import (
    INVALID_INPUT,
    NO_SUCH_PHASE,
    NOT_CONVERGED,
    OK,
    OUT_OF_RANGE,
    SUPERCRITICAL,
)
from workbench.models.helmholtz.sensitivity import Sites
from workbench.models.helmholtz.superancillary import Superancillary

_NEAR_CRITICAL = 0.98  # T/Tc above which a trial equation's dome may be quite another
_ABOVE_CRITICAL = 1.002  # T/Tc up to which a trial equation may yet have two phases
_AUXILIARY = ("rho_sat_liq", "rho_sat_vap", "psat")


class Given(NamedTuple):
    """States of one phase: at (T, p) where there is a pressure, else at (T, rho)."""

    T: Array
    p: Array
    rho: Array
    phase: Codes

    def take(self, rows: Indices | slice) -> "Given":
        return Given(self.T[rows], self.p[rows], self.rho[rows], self.phase[rows])


class Locator(Protocol):
    def single(self, key: str, given: Given) -> Sites:
        """``key`` tells apart the sets of states that one block has."""

    def saturated(self, T: Array) -> Sites:
        """The liquid and the vapor."""


def _as_given(kernel: Kernel, given: Given) -> tuple[Sites, Indices]:
    """Sites that still lack the densities of the rows named."""
    T, p, rho, _ = given
    stated = np.where(np.isnan(p), rho, p)
    valid = (T > 0) & (stated >= 0) & np.isfinite(T + stated)
    P = p / kernel.pressure_unit(T)
    sites = Sites(T, rho[None] / kernel.rho_r, P, ~valid * INVALID_INPUT)
    return sites, np.flatnonzero(valid & ~np.isnan(p))


class Strict:
    """By the equation's own saturation curve; a state inside the dome fails."""

    def __init__(self, kernel: Kernel, curve: Superancillary) -> None:
        self._kernel, self._curve = kernel, curve

    def single(self, key: str, given: Given) -> Sites:
        sites, rows = _as_given(self._kernel, given)
        tau = self._kernel.T_r / given.T
        fixed = np.flatnonzero(np.isnan(given.p) & (sites.code == OK))
        sites.code[fixed] = dome_check(self._curve, tau[fixed], sites.delta[0, fixed])
        sites.delta[0, rows], sites.code[rows] = density_at(
            self._kernel.residual, self._curve, tau[rows], sites.P[rows], given.phase[rows]
        )
        stability = self._kernel.stable(self._kernel.state(given.T, self._rho(sites)), sites.code)
        return sites._replace(code=stability.code)

    def saturated(self, T: Array) -> Sites:
        found, code = self._curve(self._kernel.T_r / T)
        code[~((T > 0) & np.isfinite(T))] = INVALID_INPUT
        found[:, code != OK] = np.nan
        return Sites(T, found[:2], found[2], code)

    def _rho(self, sites: Sites) -> Array:
        return sites.delta[0] * self._kernel.rho_r


class Tracking:
    """From the densities of the last call, which a block's memo keeps. No dome is checked.

    The memo also keeps the first guesses. A row that fails, or strays from them toward the dome,
    starts from them again, so that one wild trial equation does not mislead the later ones.
    """

    def __init__(
        self,
        kernel: Kernel,
        context: Context,
        critical: tuple[float, float],
        curve: Callable[[], Superancillary],
        memo: dict[str, Any],
    ) -> None:
        """``critical`` is the expected T and rho; ``curve`` may give the first guesses."""
        self._kernel, self._context, self._curve = kernel, context, curve
        self._Tc, self._delta_c = critical[0], critical[1] / kernel.rho_r
        self._memo = memo.setdefault(("helmholtz", kernel.rho_r), {})  # type: ignore[call-overload]

    def single(self, key: str, given: Given) -> Sites:
        sites, rows = _as_given(self._kernel, given)
        if not len(rows):
            return sites
        T, P = given.T[rows], sites.P[rows]
        if key not in self._memo or len(self._memo[key][0]) != len(rows):
            first, side = self._first_densities(given.take(rows), P)
            self._memo[key] = first, side, first.copy()
        first, side, last = self._memo[key]
        tau, near = self._kernel.T_r / T, _NEAR_CRITICAL * self._Tc < T

        def solve(i: Any, start: Array) -> tuple[Array, Codes]:
            delta, code = solve_density(
                self._kernel.residual, tau[i], P[i], start, side[i], near[i]
            )
            strayed = self._strayed(delta, first[i], side[i]) & ~near[i]
            return delta, np.where(strayed, NO_SUCH_PHASE, code)

        sites.delta[0, rows], sites.code[rows] = _from_last_or_first(solve, first, last)
        return sites

    def saturated(self, T: Array) -> Sites:
        first = self.first_saturated(T)
        last = self._memo.setdefault("last saturated", first.copy())
        tau, near = self._kernel.T_r / T, _NEAR_CRITICAL * self._Tc < T
        P = np.full(len(T), np.nan)

        def solve(i: Any, start: Array) -> tuple[Array, Codes]:
            delta, P[i], _ = solve_maxwell(self._kernel.residual, tau[i], start)
            strayed = self._strayed(delta[0], first[0, i], LIQUID) & ~near[i]
            return delta, ~((P[i] > 0) & ~strayed) * NOT_CONVERGED

        delta, code = _from_last_or_first(solve, first, last)
        if code.any():
            code[(code != OK) & (self._Tc <= T)] = SUPERCRITICAL
            code[~((T > 0) & np.isfinite(T))] = INVALID_INPUT
        return Sites(T, delta, P, code)

    def first_saturated(self, T: Array) -> Array:
        """The first guesses of delta' and delta''; NaN well above the critical temperature."""
        if "first saturated" not in self._memo:
            guess = self._estimate(T)[:2]
            guess[0] = np.maximum(guess[0], 1.02 * self._delta_c)
            guess[1] = np.minimum(guess[1], 0.98 * self._delta_c)
            self._memo["first saturated"] = np.where(_ABOVE_CRITICAL * self._Tc > T, guess, np.nan)
        first: Array = self._memo["first saturated"]
        return first

    def _strayed(self, delta: Array, first: Array, side: Array | float) -> Any:
        """Over half way from the first guess to the critical density: on a false branch."""
        return side * (delta - (first + self._delta_c) / 2) < 0

    def _first_densities(self, given: Given, P: Array) -> tuple[Array, Array]:
        """delta, and its side of the dome."""
        T, _, rho, phase = given
        stated = np.where(rho > 0, rho / self._kernel.rho_r, np.nan)
        rough = self._delta_c * supercritical_start(self._Tc / T, P / self._delta_c)
        delta = np.where(np.isnan(stated), rough, stated)
        side = np.where(self._Tc > T, np.where(stated > self._delta_c, LIQUID, VAPOR), ANY)
        rows = np.flatnonzero((self._Tc > T) & np.isnan(stated))
        if len(rows):
            saturated, named = self._estimate(T[rows]), stated_side(phase[rows])
            stable = np.where(P[rows] > saturated[2], LIQUID, VAPOR)
            side[rows] = np.where(named == ANY, stable, named)
            delta[rows] = start_beside(saturated, P[rows], side[rows])
        return delta, side

    def _estimate(self, T: Array) -> Array:
        """delta', delta'' and P: by the auxiliary equations, else our own curve, else roughly."""
        kernel = self._kernel
        found = np.full((3, len(T)), np.nan)
        units: list[Any] = [kernel.rho_r, kernel.rho_r, kernel.pressure_unit(T)]
        for row, name, unit in zip(found, _AUXILIARY, units, strict=True):
            if (equation := self._context.provider(name)) is not None:
                row[:] = equation.calculate(Block.at(name, T)).value / unit
        rough = corresponding_states(T / self._Tc) * self._delta_c * np.array([[1], [1], [0.28]])
        if not (found[:, self._Tc > T] > 0).all():
            own, code = self._curve()(kernel.T_r / T)
            rough = np.where(np.isin(code, (OK, OUT_OF_RANGE)), own, rough)
        return np.where(found > 0, found, rough)


def _from_last_or_first(
    solve: Callable[[Any, Array], tuple[Array, Codes]], first: Array, last: Array
) -> tuple[Array, Codes]:
    """Solve every row from ``last``, then the failed ones from ``first``; and update ``last``."""
    delta, code = solve(slice(None), last)
    if code.any():
        again = np.flatnonzero((code != OK) & np.atleast_2d(last != first).any(axis=0))
        if len(again):
            delta[..., again], code[again] = solve(again, first[..., again])
        delta[..., code != OK] = np.nan
    last[:] = np.where(code, first, delta)
    return delta, code
