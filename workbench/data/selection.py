"""How a study points at rows: by property, source, region or any column."""

from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import AfterValidator

from workbench.core.arrays import Mask
from workbench.core.errors import InputError, suggest
from workbench.core.properties import PROPERTIES
from workbench.core.settings import Settings
from workbench.data.quantities import Density, OneOrMore, Pressure, Temperature


def _known_property(name: str) -> str:
    if name not in PROPERTIES:
        raise InputError(f"unknown property {name!r}", remedy=suggest(name, PROPERTIES))
    return name


PropertyName = Annotated[str, AfterValidator(_known_property)]


class Selection(Settings):
    """The rows that meet every key given. A range includes its ends; ``null`` leaves one open."""

    property: OneOrMore[PropertyName] = []
    source: OneOrMore[str] = []
    phase: OneOrMore[str] = []
    T: tuple[Temperature | None, Temperature | None] | None = None
    p: tuple[Pressure | None, Pressure | None] | None = None
    rho: tuple[Density | None, Density | None] | None = None
    where: dict[str, OneOrMore[str]] = {}
    """Other columns and their values, such as ``{check: doubtful}``."""

    def mask(self, frame: pd.DataFrame) -> Mask:
        """The selected rows of a Dataset's frame."""
        chosen = np.ones(len(frame), dtype=bool)
        named = {"property": self.property, "source": self.source, "phase": self.phase}
        for column, values in (named | self.where).items():
            if column not in frame:
                raise InputError(
                    f"the data have no column {column!r}", remedy=suggest(column, frame.columns)
                )
            if values:
                chosen &= frame[column].astype(str).isin(values).to_numpy()
        for name, limits in (("T", self.T), ("p", self.p), ("rho", self.rho)):
            if limits:
                low, high = limits
                x = state_variable(frame, name)
                chosen &= x >= (-np.inf if low is None else low)
                chosen &= x <= (np.inf if high is None else high)
        return chosen


def state_variable(frame: pd.DataFrame, name: str) -> np.ndarray:
    """Each row's T, p or rho, whether it fixed the state or was the measured value."""
    alike = [key for key, entry in PROPERTIES.items() if entry.unit == PROPERTIES[name].unit]
    return np.where(frame["property"].isin(alike), frame["value"], frame[name])
