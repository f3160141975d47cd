"""Names written beside their curves, clear of the other curves and of each other.

Lengths are in points, from the lower left corner of the panel.
"""

from collections.abc import Sequence

import numpy as np

from workbench.core.arrays import Array
from workbench.report.figures.figure import Figure, Panel, Points
from workbench.report.figures.style import LEGEND_SIZE, WIDTHS
from workbench.report.markup import one_line

_FOR_LABELS = 45.0  # of each column's width
_GAP = 2.5
_SIDES = np.array([(x, y) for x in (0, -1, 1) for y in (0, -1, 1)])  # the first is on the curve
_BACKED = {"bbox": {"facecolor": "white", "linewidth": 0, "pad": 0.5}, "zorder": 10}
_NOWHERE = np.array([[1e4, 1e4]])


def name_curves(figure: Figure, panel: Panel, named: Sequence[tuple[int, str]]) -> None:
    """``named`` holds positions among the panel's lines, with their names. Call it last."""
    axes = panel.axes
    axes.autoscale_view()
    size = np.array([WIDTHS[figure.width] / figure.columns - _FOR_LABELS, 72 * figure.height])
    to_axes = axes.transScale + axes.transLimits
    with np.errstate(all="ignore"):
        curves = [_evenly(to_axes.transform(line.get_xydata()), size) for line in axes.lines]
        taken = [to_axes.transform(_some(points)) * size for points in panel.data]
    names = [_NOWHERE]
    for i, name in (entry for entry in named if len(curves[entry[0]])):
        half = np.array([0.24 * len(name), 0.5]) * LEGEND_SIZE
        rivals = np.vstack([*names, *(curves[k] for k, _ in named if k != i)])
        obstacles = np.vstack([*names, *curves[:i], *curves[i + 1 :], *taken])
        centre, covers = _best_place(curves[i], half, size, obstacles, rivals)
        names.append(centre + half * np.mgrid[-1:1:9j, -1:1:3j].reshape(2, -1).T)
        look = {"ha": "center", "va": "center_baseline", **(_BACKED if covers else {})}
        place = {"transform": axes.transAxes, "size": LEGEND_SIZE, "parse_math": False}
        axes.text(*centre / size, one_line(name), **look, **place)


def _some(points: Points) -> Array:
    return np.column_stack([points.x, points.y])[:: 1 + len(points.x) // 500]


def _evenly(fractions: Array, size: Array) -> Array:
    """The visible part of a line, as points a little less than _GAP apart."""
    xy = np.clip(fractions, -1, 2) * size
    lengths = np.nan_to_num(np.hypot(*np.diff(xy, axis=0).T))
    if not lengths.any():
        return np.empty((0, 2))
    along = np.append(0, np.cumsum(lengths + 1e-9))
    stations = np.arange(0.01, along[-1], 0.8 * _GAP)
    points = np.column_stack([np.interp(stations, along, column) for column in xy.T])
    return points[((points >= 0) & (points <= size)).all(axis=1)]


def _best_place(
    curve: Array, half: Array, size: Array, obstacles: Array, rivals: Array
) -> tuple[Array, bool]:
    """Inside the frame, clear and far from the rivals if it can; and whether it covers anything."""
    anchors = curve[:: max(1, len(curve) // 25)]
    centres = (anchors[:, None] + _SIDES * (half + _GAP)).reshape(-1, 2)
    on_curve = np.arange(len(centres)) % len(_SIDES) == 0

    def clearance(points: Array) -> Array:
        dx, dy = (abs(centres[:, None, k] - points[:, k]) - half[k] for k in (0, 1))
        return np.asarray(np.nanmin(np.maximum(dx, dy), axis=1))

    own, others = clearance(curve), clearance(rivals)
    margin = np.minimum(centres - half, size - centres - half).min(axis=1)
    score = np.minimum(others, 20) - 3 * abs(np.linspace(-1, 1, len(centres))) - 25 * on_curve
    score -= 2 * np.maximum(own, _GAP)
    score -= 150 * (~on_curve & (others < own + _GAP)) + 100 * (~on_curve & (own < _GAP / 2))
    crowded = clearance(obstacles) < np.where(on_curve, 0, _GAP / 2)
    score -= 100 * crowded + 1000 * (margin < 4)
    best = np.argmax(score)
    return centres[best], bool(on_curve[best] or crowded[best])
