"""Units, at the edges only: inside, everything is a plain SI, molar float."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from workbench.core.errors import InputError
from workbench.core.properties import PROPERTIES


@dataclass(frozen=True)
class Conversion:
    """SI = factor * written + offset. Differences and uncertainties take the factor alone."""

    factor: float
    offset: float = 0.0

    def to_si(self, written: Any) -> Any:
        return written * self.factor + self.offset

    def from_si(self, si: Any) -> Any:
        return (si - self.offset) / self.factor


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _parse(unit: str) -> Any:
    return _registry().parse_units(re.sub(r"(?<=[a-zA-Z])(\d)", r"**\1", unit))


@cache
def conversion(unit: str, quantity: str, molar_mass: float | None = None) -> Conversion:
    """From ``unit``, molar or mass-based, to SI.

    ``quantity`` is an entry of PROPERTIES, or else an SI unit such as ``kg/mol`` or ``Pa/K``.
    """
    entry = PROPERTIES.get(quantity)
    si = _parse(entry.unit if entry else quantity)
    try:
        zero, one = (_registry().Quantity(x, _parse(unit)) for x in (0.0, 1.0))
        if entry and molar_mass and not one.check(si):
            mass = _registry().Quantity(molar_mass, "kg/mol") ** entry.per_mole
            zero, one = zero * mass, one * mass
        return Conversion((one - zero).to(si).magnitude, zero.to(si).magnitude)
    except Exception:
        raise InputError(f"{unit!r} is not a unit of {quantity}") from None


def split_quantity(text: str) -> tuple[float, str]:
    """A number and the unit written after it.

    >>> split_quantity("4.2 MPa")
    (4.2, 'MPa')
    """
    match = re.fullmatch(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", text)
    if not match:
        raise InputError(f"{text!r} is not a number with a unit")
    return float(match[1]), match[2]


def parse_quantity(text: str, quantity: str, molar_mass: float | None = None) -> float:
    """A value such as ``369.85 K`` in SI."""
    number, unit = split_quantity(text)
    return float(conversion(unit or "1", quantity, molar_mass).to_si(number))
