"""What a study's weights and adjustments share: choosing rows, amounts, and a record of each."""

import re
import warnings
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import AfterValidator

from workbench.core.arrays import Array, Mask
from workbench.core.errors import DataWarning, InputError, suggest
from workbench.core.properties import MEASURABLE, PROPERTIES
from workbench.data.selection import Selection, measures
from workbench.data.unit_syntax import readings
from workbench.data.units import conversion, split_quantity

STATE = ("T", "p", "rho")
_PLUS = re.compile(r"\s\+\s")


def _readable(amount: str) -> str:
    for term in _PLUS.split(amount):
        unit = split_quantity(term)[1]
        if not readings(unit):
            raise InputError(f"unknown unit {unit!r}", remedy="Write it as in '0.1 %' or '2 kPa'")
    return amount


def _known_quantity(name: str) -> str:
    valid = dict.fromkeys((*STATE, "value", *MEASURABLE))
    if name not in valid:
        raise InputError(f"unknown quantity {name!r}", remedy=suggest(name, valid))
    return name


Amount = Annotated[str, AfterValidator(_readable)]
"""A share or a value with its unit, or their sum: ``0.1 %``, ``2 kPa``, ``0.1 % + 2 kPa``."""
QuantityName = Annotated[str, AfterValidator(_known_quantity)]


class Rule(Selection):
    optional: bool = False
    """No warning if the data lack the rows or sources that this rule names."""

    def rows(self, frame: pd.DataFrame) -> Mask:
        """``mask``, with a warning where the rule seems to miss its aim."""
        if self.optional:
            present = all(column in frame for column in self.where)
            return self.mask(frame) if present else np.zeros(len(frame), dtype=bool)
        chosen = self.mask(frame)
        sources = list(frame["source"].unique())
        problems = [
            f"names the source {name!r}, which is not in the data. {suggest(name, sources)}"
            for name in self.source
            if name not in sources
        ]
        for problem in problems or ([] if chosen.any() else ["selects no row"]):
            warnings.warn(f"the rule '{self.describe()}' {problem}", DataWarning, stacklevel=2)
        return chosen

    def describe(self) -> str:
        """What the rule does, and to which rows."""
        keys = self.model_dump(mode="json", exclude_defaults=True, exclude={"optional"})
        rows = {key: keys.pop(key) for key in Selection.model_fields if key in keys}
        rows |= rows.pop("where", {})
        ranges = {key: " to ".join(x or "any" for x in rows[key]) for key in STATE if key in rows}
        return f"{_words(keys)} for {_words(rows | ranges, '; ') or 'all rows'}"

    def record(self, rows: Mask) -> dict[str, Any]:
        return {"rule": self.describe(), "rows": int(rows.sum())}


def _words(given: Any, separator: str = ", ") -> str:
    if isinstance(given, dict):
        return separator.join(
            key.replace("_", " ") + ("" if x is True else f" {_words(x)}")
            for key, x in given.items()
        )
    return ", ".join(map(_words, given)) if isinstance(given, list) else str(given)


def targets(frame: pd.DataFrame, rows: Mask, given: Any) -> Iterator[tuple[Mask, str, str, Any]]:
    """For one value, or a mapping by quantity: the rows, column and quantity that each concerns.

    In a row of vapor pressure ``p`` is the measured value, and in a row of density ``rho`` is.
    """
    for name, item in (given if isinstance(given, Mapping) else {"value": given}).items():
        if name in STATE:
            measured = measures(frame, name)
            yield rows & measured, "value", name, item
            yield rows & ~measured & frame[name].notna().to_numpy(), name, name, item
        else:
            for quantity in frame["property"][rows].unique() if name == "value" else [name]:
                yield rows & (frame["property"] == quantity).to_numpy(), "value", quantity, item


def absolute(amount: str, of: Array, quantity: str, molar_mass: float | None) -> Array:
    """An Amount in SI, for each of the values ``of``."""
    total = np.zeros(len(of))
    for number, unit in map(split_quantity, _PLUS.split(amount)):
        if unit in ("%", "ppm"):
            total += number * conversion(unit, "1").factor * of
            continue
        try:
            total += number * conversion(unit or "1", quantity, molar_mass).factor
        except InputError:
            raise InputError(
                f"{amount!r} is not an amount of {PROPERTIES[quantity].label}",
                remedy="Give it in % or in a unit of that, name the property in the rule, "
                "or name the quantity as in '{T: 0.01 K}'",
            ) from None
    return total
