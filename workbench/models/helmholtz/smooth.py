"""Power and Gaussian terms, by two matrix products and one exponential.

A term is n exp(E), and E is linear in ln(tau), ln(delta) and low powers of tau and delta. Each Axy
of a term is therefore the term times a polynomial in tau and delta, whose coefficients do not
depend on the state. Summing over the terms is a matrix product; its transpose is the Jacobian.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from workbench.core.arrays import Array, Indices
from workbench.models.helmholtz.family import STEP, Family, Orders

_LEAST_EXPONENT = -300.0  # underflow is slow, and nothing depends on terms so small


class _Monomials(NamedTuple):
    """Each tau^j delta^i that can occur in each Axy, and the matrix that adds them up."""

    x: Indices
    y: Indices
    j: Indices
    i: Indices
    total: Array


@cache
def _monomials(orders: Orders, decays: tuple[int, ...], gaussian: bool) -> _Monomials:
    found: list[tuple[int, ...]] = []
    for row, (x, y) in enumerate(orders):
        powers = {(0, k * l) for l in (0, *decays) for k in range(y + 1)}
        if gaussian:
            powers |= {(j, i) for j in range(2 * x + 1) for i in range(2 * y + 1)}
        found += [(row, x, y, j, i) for j, i in sorted(powers)]
    rows, *columns = np.array(found).T
    return _Monomials(*columns, total=1.0 * (rows == np.arange(len(orders))[:, None]))


def _factors(power: Any, polynomial: Any, order: int) -> Any:
    """z^k f^(k)/f for k up to ``order``, as polynomials in z, where ln f = power ln z + polynomial.

    The axes are k, the power of z, and the term.
    """
    degree = len(polynomial) - 1
    size = degree * order + 1
    factors = np.zeros((order + 1, size, len(power)), power.dtype)
    factors[0, 0] = 1
    diagonal = power + np.arange(size)[:, None]
    for k in range(order):
        factors[k + 1] = (diagonal - k) * factors[k]
        for shift in range(1, degree + 1):
            factors[k + 1, shift:] += shift * polynomial[shift] * factors[k, :-shift]
    return factors


def _fill_powers(z: Array, out: Array) -> None:
    """out[k] = z^k."""
    out[0], out[1] = 1.0, z
    known = 1
    while known < len(out) - 1:
        more = min(known, len(out) - 1 - known)
        np.multiply(out[1 : more + 1], out[known], out=out[known + 1 : known + more + 1])
        known += more


class Smooth(Family):
    """n delta^d tau^t exp(-delta^l - eta (delta - epsilon)^2 - beta (tau - gamma)^2)."""

    keys = ("n", "d", "t", "l", "eta", "epsilon", "beta", "gamma", "gaussian")

    def __init__(self, table: Array) -> None:
        super().__init__(table)
        self._decays = tuple(sorted({int(l) for l in table[3].tolist()}))
        self._gaussian = bool(table[-1].any())
        self._degree = max(2, *self._decays)
        self._sums: dict[Orders, tuple[Array, Array]] = {}
        self._slopes: dict[Any, tuple[Any, ...]] = {}

    def derivatives(self, tau: Array, delta: Array, orders: Orders) -> Array:
        layout = _monomials(orders, self._decays, self._gaussian)
        if orders not in self._sums:
            exponents, polynomials = self._matrices(self.active, layout)
            self._sums[orders] = exponents, polynomials * self.active[0]
        exponents, polynomials = self._sums[orders]
        features, monomials = self._of_states(tau, delta, layout)
        monomials *= polynomials @ _exp(exponents @ features)
        return layout.total @ monomials

    def gradient(
        self, tau: Array, delta: Array, orders: Orders, weights: Array, key: Indices, term: Indices
    ) -> Array:
        layout = _monomials(orders, self._decays, self._gaussian)
        request = (orders, key.tobytes(), term.tobytes())
        if request not in self._slopes:
            self._slopes[request] = self._slope_matrices(layout, key, term)
        exponents, polynomials, place, shaping, d_exponents, d_polynomials = self._slopes[request]
        features, monomials = self._of_states(tau, delta, layout)
        monomials *= layout.total.T @ weights
        terms = _exp(exponents @ features)
        rows = ((polynomials @ monomials) * terms)[place]  # the derivatives by n
        if len(shaping):
            rows[shaping] = (d_exponents @ features) * rows[shaping] + (
                d_polynomials @ monomials
            ) * terms[place[shaping]]
        return rows

    def _slope_matrices(self, layout: _Monomials, key: Indices, term: Indices) -> tuple[Any, ...]:
        distinct, first, place = np.unique(term, return_index=True, return_inverse=True)
        exponents, polynomials = self._matrices(self.stepped(key, term), layout)
        shaping = np.flatnonzero(key)
        n = self.table[0, distinct][place[shaping], None] / STEP
        return (
            exponents.real[first],
            polynomials.real.T[first],
            place,
            shaping,
            n * exponents.imag[shaping],
            n * polynomials.imag.T[shaping],
        )

    def _matrices(self, table: Any, layout: _Monomials) -> tuple[Any, Any]:
        """Each term's coefficients of the features in E, and of the monomials in the Axy."""
        _, d, t, l, eta, epsilon, beta, gamma, _ = table
        in_delta = np.zeros((self._degree + 1, len(d)), table.dtype)
        in_delta[l.real.astype(int), np.arange(len(d))] = -1
        in_delta[0] = -eta * epsilon**2 - beta * gamma**2
        in_delta[1] += 2 * eta * epsilon
        in_delta[2] -= eta
        in_tau = np.array([0 * t, 2 * beta * gamma, -beta])
        of_tau = _factors(t, in_tau, layout.x.max())[layout.x, layout.j]
        of_delta = _factors(d, in_delta, layout.y.max())[layout.y, layout.i]
        return np.array([t, d, in_tau[1], in_tau[2], *in_delta]).T, of_tau * of_delta

    def _of_states(self, tau: Array, delta: Array, layout: _Monomials) -> tuple[Array, Array]:
        """The features of E, and the monomials."""
        rows = np.empty((5 + max(self._degree, layout.i.max()), len(tau)))
        of_tau = np.empty((1 + max(2, layout.j.max()), len(tau)))
        np.log(tau, out=rows[0])
        np.log(delta, out=rows[1])
        _fill_powers(tau, of_tau)
        rows[2:4] = of_tau[1:3]
        _fill_powers(delta, rows[4:])
        monomials = rows[4:][layout.i]
        monomials *= of_tau[layout.j]
        return rows[: 5 + self._degree], monomials


def _exp(exponents: Array) -> Array:
    return np.exp(np.maximum(exponents, _LEAST_EXPONENT, out=exponents), out=exponents)
