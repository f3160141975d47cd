"""Columns that are a formula of quantities, such as ``(cp - cv)``."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from workbench.analysis.tables.divisors import CONSTANTS, constant
from workbench.analysis.tables.quantities import Quantity
from workbench.analysis.tables.rows import Rows
from workbench.core.arrays import Array
from workbench.core.errors import InputError
from workbench.core.properties import Property
from workbench.models.equation import Evaluation
from workbench.models.expressions import Formula
from workbench.models.model import Model

MEASURED = "measured"
NUMBER_ENTRY = Property("number", "plain number", "", "1", "1", measurable=False)

_DOT = re.compile(r"(?<=\w)\.(?=[A-Za-z_])(?![eE][-+]?\d)")  # of a prefix, not of a number
_JOINT = "__"  # stands for that dot, which a formula's names cannot hold


@dataclass(frozen=True)
class Combination:
    """Evaluated in SI. It has the dimension of its first quantity, unless it is a plain number."""

    formula: Formula
    quantities: Mapping[str, Quantity]

    symbol = ""

    @classmethod
    def parse(cls, text: str, model: Model) -> "Combination":
        formula = Formula(_DOT.sub(_JOINT, text))
        names = (name for name in formula.names if name not in (MEASURED, *CONSTANTS))
        return cls(formula, {n: Quantity.parse(n.replace(_JOINT, "."), model) for n in names})

    @property
    def entry(self) -> Property:
        return next((quantity.entry for quantity in self.quantities.values()), NUMBER_ENTRY)

    @property
    def needs_state(self) -> bool:
        return any(quantity.needs_state for quantity in self.quantities.values())

    @property
    def at_saturation(self) -> bool:
        return any(quantity.at_saturation for quantity in self.quantities.values())

    def calculate(self, rows: Rows, measured: Array | None) -> Evaluation:
        names = self.formula.names
        if MEASURED in names and measured is None:
            raise InputError(
                "this formula needs measured values",
                remedy="Use it in a printed table, and name their column under 'measured'",
            )
        values: dict[str, Any] = {n: constant(n, rows.model) for n in names if n in CONSTANTS}
        reason = rows.reason
        for name, quantity in self.quantities.items():
            found = quantity.calculate(rows)
            values[name], reason = found.value, np.where(reason, reason, found.reason)
        return Evaluation.of(
            self.formula(values | {MEASURED: measured}) + np.zeros(len(rows)), reason
        )
