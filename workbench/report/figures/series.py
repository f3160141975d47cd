"""A laid-out figure's data points, grouped by marker, in points from its lower left corner."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from workbench.core.arrays import Array, Indices, Mask
from workbench.report.figures.figure import Figure, Panel, Points
from workbench.report.figures.markers import Marker, Sources


@dataclass(frozen=True)
class Series:
    marker: Marker
    xy: Array
    rows: Indices  # positions in ``Plotted.rows``


@dataclass(frozen=True)
class Plotted:
    rows: pd.DataFrame
    series: list[Series]
    remarks: str  # what the caption must add to explain the markers


def data_rows(figure: Figure) -> pd.DataFrame:
    parts = [points.rows for panel in figure.panels for points in panel.data]
    rows = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame({"source": []})
    return rows.assign(source=rows["source"].astype(str))


def plotted(figure: Figure, rows: pd.DataFrame, sources: Sources) -> Plotted:
    """Pale points come first, then the largest sources, so that the small ones stay in sight."""
    if rows.empty:
        return Plotted(rows, [], "")
    placed = [_placed(panel, points) for panel in figure.panels for points in panel.data]
    xy, beyond = (np.concatenate(parts) for parts in zip(*placed, strict=True))
    codes, names = pd.factorize(rows["source"])
    numbers = np.array([sources.number(name) for name in names])[codes]
    unfitted = _column(rows, "weight", 1.0) == 0
    unmeasured = _column(rows, "kind", "measured") != "measured"
    looks = pd.DataFrame(
        {"full": ~_some(unfitted), "number": numbers, "under": _some(unmeasured), "beyond": beyond}
    )
    series = [
        Series(Marker(int(number), not full, bool(under), int(edge)), xy[at], at)
        for (full, number, under, edge), at in sorted(looks.groupby(list(looks)).indices.items())
    ]
    kinds = " or ".join(sorted(set(_column(rows, "kind", "")[unmeasured])))
    remarks = (
        (_some(unfitted).any(), "Pale symbols have weight 0."),
        (_some(unmeasured).any(), f"Underlined symbols are {kinds} values, not measurements."),
        (unmeasured.all(), f"All points are {kinds} values, not measurements."),
        (beyond.any(), "Symbols with an arrow lie off the scale."),
    )
    return Plotted(rows, series, " ".join(text for applies, text in remarks if applies))


def _column(rows: pd.DataFrame, name: str, default: object) -> np.ndarray:
    return (
        rows[name].fillna(default) if name in rows else pd.Series(default, rows.index)
    ).to_numpy()


def _some(marked: Mask) -> Mask:
    """A mark that every point would bear tells nothing."""
    return marked & ~marked.all()


def _placed(panel: Panel, points: Points) -> tuple[Array, Indices]:
    """Each point's place, held within the frame, and the edge that holds it back."""
    axes = panel.axes
    x, y = np.clip(points.x, *sorted(axes.get_xlim())), np.clip(points.y, *sorted(axes.get_ylim()))
    up, right = (
        np.sign(given - held) * ~np.isclose(given, held, rtol=1e-9, atol=0) * (-1 if flipped else 1)
        for given, held, flipped in (
            (points.y, y, axes.yaxis_inverted()),
            (points.x, x, axes.xaxis_inverted()),
        )
    )
    beyond = np.select([up > 0, up < 0, right > 0, right < 0], [1, 2, 3, 4])
    return axes.transData.transform(np.column_stack([x, y])), beyond
