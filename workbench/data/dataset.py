"""The Dataset: one row per measurement, in SI."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from workbench.core.arrays import Indices, Mask
from workbench.core.codes import Phase
from workbench.core.properties import PROPERTIES
from workbench.data.block import NUMBERS, Block

# Every Dataset has these columns, with these defaults. Any others are the user's, carried along.
COLUMNS: dict[str, object] = {
    "property": "",  # a measurable entry of PROPERTIES
    "source": "",
    "file": "",
    "line": 0,
    **dict.fromkeys(NUMBERS, np.nan),  # as in Block
    "phase": "",  # a Phase's label
    "weight": 1.0,  # multiplies the residual
    # Standard uncertainties, absolute. u_rho is that of a density that fixes the state.
    **dict.fromkeys(("u_value", "u_T", "u_p", "u_rho"), np.nan),
    "basis": "molar",  # or "mass", while no molar mass is known
    "kind": "measured",  # or "derived", "calculated", "synthetic"
    "citation": "",
}


@dataclass(frozen=True)
class Dataset:
    """Measurements in ``frame``, and in ``notes`` what the reader assumed or skipped."""

    frame: pd.DataFrame
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, frame: pd.DataFrame, notes: Iterable[str] = ()) -> "Dataset":
        """A Dataset from rows that are already in SI; absent columns take their defaults."""
        absent = {name: default for name, default in COLUMNS.items() if name not in frame}
        order = [*COLUMNS, *(name for name in frame if name not in COLUMNS)]
        return cls(frame.assign(**absent)[order].reset_index(drop=True), tuple(notes))

    @classmethod
    def joined(cls, parts: Iterable["Dataset"]) -> "Dataset":
        parts = list(parts)
        frame = pd.concat([part.frame for part in parts], ignore_index=True)
        return cls(frame, tuple(note for part in parts for note in part.notes))

    def __len__(self) -> int:
        return len(self.frame)

    def take(self, rows: Mask | Indices) -> "Dataset":
        return replace(self, frame=self.frame.iloc[rows].reset_index(drop=True))

    def blocks(self) -> Iterator[tuple[Indices, Block]]:
        """Each property's block with the positions of its rows, in the order of PROPERTIES."""
        groups = self.frame.groupby("property", observed=True).indices
        codes = {phase.label: int(phase) for phase in Phase}
        phases = self.frame["phase"].map(codes).to_numpy(dtype=np.int8)
        numbers = {key: self.frame[key].to_numpy(dtype=float) for key in NUMBERS}
        for name in (name for name in PROPERTIES if name in groups):
            rows = groups[name]
            arrays = {key: column[rows] for key, column in numbers.items()}
            yield rows, Block(name, phase=phases[rows], memo={}, **arrays)
