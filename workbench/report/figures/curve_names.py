"""Names written beside their curves, clear of the other curves and of each other."""

from collections.abc import Sequence

import numpy as np

from workbench.core.arrays import Array
from workbench.report.figures.figure import Panel
from workbench.report.figures.style import LEGEND_SIZE
from workbench.report.markup import one_line

_SIZE = np.array([195.0, 160.0])  # of a panel in a journal column, in points, roughly
_GAP = 2.0  # points
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def name_curves(panel: Panel, named: Sequence[tuple[int, str]]) -> None:
    """``named`` holds positions among the panel's lines, with their names. Call it last."""
    axes = panel.axes
    axes.autoscale_view()
    to_axes = axes.transScale + axes.transLimits
    with np.errstate(all="ignore"):
        curves = [_evenly(to_axes.transform(line.get_xydata()) * _SIZE) for line in axes.lines]
        taken = [to_axes.transform(np.column_stack([d.x, d.y])[:500]) * _SIZE for d in panel.data]
    rivals = [curves[i] for i, _ in named]
    for k, (i, name) in enumerate(named):
        if len(curves[i]):
            half = np.array([0.24 * len(name), 0.5]) * LEGEND_SIZE
            others = np.vstack([[[1e3, 1e3]], *rivals[:k], *rivals[k + 1 :]])
            centre = _best_place(curves[i], half, np.vstack([*curves, *taken]), others)
            taken.append(centre + half * np.mgrid[-1:1:9j, -1:1:3j].reshape(2, -1).T)
            x, y = centre / _SIZE
            look = {"ha": "center", "va": "center_baseline", "size": LEGEND_SIZE}
            axes.text(x, y, one_line(name), transform=axes.transAxes, parse_math=False, **look)


def _evenly(xy: Array) -> Array:
    """The visible part of a line, as points about two points apart."""
    xy = np.clip(xy, -_SIZE, 2 * _SIZE)
    lengths = np.nan_to_num(np.hypot(*np.diff(xy, axis=0).T))
    if not lengths.any():
        return np.empty((0, 2))
    along = np.append(0, np.cumsum(lengths + 1e-9))
    stations = np.arange(0.01, along[-1], 2.0)
    points = np.column_stack([np.interp(stations, along, column) for column in xy.T])
    return points[((points >= 0) & (points <= _SIZE)).all(axis=1)]


def _best_place(curve: Array, half: Array, obstacles: Array, rivals: Array) -> Array:
    """Inside the frame, covering nothing, and as far as possible from the other named curves."""
    anchors = curve[:: max(1, len(curve) // 30)]
    centres = (anchors[:, None] + _SIDES * (half + _GAP)).reshape(-1, 2)

    def clearance(points: Array) -> Array:
        outside = np.maximum(abs(centres[:, None] - points) - half, 0)
        return np.asarray(np.nanmin(outside.max(axis=2), axis=1))

    margin = np.minimum(centres - half, _SIZE - centres - half).min(axis=1)
    from_middle = abs(np.linspace(-1, 1, len(centres)))
    score = np.minimum(clearance(rivals), 25) - from_middle - 3 * clearance(curve)
    score -= 100 * (clearance(obstacles) < _GAP / 2) + 1000 * (margin < 2 * _GAP)
    return np.asarray(centres[np.argmax(score)])
