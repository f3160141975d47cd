"""Panels put in their places, by measuring the labels once. Lengths are in points."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from workbench.core.arrays import Array
from workbench.report.figures.artists import Lettering, in_points, text_width
from workbench.report.figures.figure import Figure, Panel
from workbench.report.figures.style import LABEL_SIZE, LEGEND_SIZE, TICK_SIZE, WIDTHS
from workbench.report.figures.ticks import Ticks, ticks_of

_EDGE = 5.0
_Y_LABEL = 15.0
_TICK_LABELS = 11.0
_X_LABEL = 17.0
_GAP = 10.0  # between panels that share an axis
_MAJOR, _MINOR = 3.0, 1.6


@dataclass(frozen=True)
class _Column:
    panels: list[Panel]
    x: list[Ticks]
    y: list[Ticks]

    @property
    def scales(self) -> list[tuple[Any, str]]:
        return [(panel.axes.get_ylim(), panel.axes.get_ylabel()) for panel in self.panels]

    @property
    def label_room(self) -> float:
        return 4 + max(max(_widths(ticks)) for ticks in self.y)


def arrange(figure: Figure, below: float, lettering: Lettering) -> float:
    """Size the figure, with ``below`` left free, and draw the axes. Gives its whole height."""
    width, tall = WIDTHS[figure.width], 72 * figure.height
    columns = _columns(figure, width, tall)
    # A column that repeats its neighbour's vertical axes goes without their labels.
    bare = [
        i > 0 and c.scales == columns[i - 1].scales[: len(c.scales)] for i, c in enumerate(columns)
    ]
    gaps = [
        _GAP + _EDGE
        if bare[i]
        else c.label_room + _EDGE * (i > 0) + (_EDGE if i and figure.shared else _Y_LABEL)
        for i, c in enumerate(columns)
    ]
    overhang = max(_widths(ticks)[-1] / 2 + 1 for ticks in columns[-1].x)
    wide = (width - sum(gaps) - max(_EDGE, overhang)) / len(columns)
    foot = _TICK_LABELS + _X_LABEL
    pitch = tall + (_GAP if figure.shared else foot + _EDGE)
    height = _EDGE + (max(len(c.panels) for c in columns) - 1) * pitch + tall + foot + below
    figure.canvas.set_size_inches(width / 72, height / 72)
    for i, column in enumerate(columns):
        left = sum(gaps[: i + 1]) + i * wide
        for j, (panel, x, y) in enumerate(zip(column.panels, column.x, column.y, strict=True)):
            bottom = height - _EDGE - j * pitch - tall
            panel.axes.set_position((left / width, bottom / height, wide / width, tall / height))
            _draw_ticks(panel.axes, x, y)
            _write_tag(panel, lettering)
            if not figure.shared or panel is column.panels[-1]:
                _write_x(panel.axes, x, lettering)
            if not bare[i]:
                _write_y(panel.axes, y, lettering)
            if not (bare[i] or figure.shared):
                place = (left - column.label_room - 4, bottom + tall / 2)
                _write_label(panel.axes.yaxis, *place, lettering)
    if figure.shared:
        middle = (below + foot + height - _EDGE) / 2
        _write_label(columns[0].panels[0].axes.yaxis, _Y_LABEL - 4, middle, lettering)
    return height


def _columns(figure: Figure, width: float, tall: float) -> list[_Column]:
    """The panels that show something, column by column."""
    for panel in figure.panels:
        panel.axes.set_visible(not panel.empty)
    every = (figure.panels[i :: figure.columns] for i in range(figure.columns))
    shown = [kept for column in every if (kept := [p for p in column if not p.empty])]
    across, up = int(np.clip(width / len(shown) / 34, 3, 10)), int(np.clip(tall / 20, 4, 8))
    return [
        _Column(
            panels,
            [ticks_of(panel.axes.xaxis, across) for panel in panels],
            [ticks_of(panel.axes.yaxis, up) for panel in panels],
        )
        for panels in shown
    ]


def _widths(ticks: Ticks) -> list[float]:
    return [text_width(text, TICK_SIZE, ticks.is_math(text)) for text in ticks.labels] or [0.0]


def _feet(axes: Any, which: str, values: Array, edge: int) -> Array:
    """Where ticks stand on the first or the second edge of an axis."""
    pairs = np.column_stack([values, np.full(len(values), edge)])
    if which == "x":
        return np.asarray(axes.get_xaxis_transform().transform(pairs))
    return np.asarray(axes.get_yaxis_transform().transform(pairs[:, ::-1]))


def _draw_ticks(axes: Any, x: Ticks, y: Ticks) -> None:
    """As one path, in place of Matplotlib's axes with their five artists for each tick."""
    segments = []
    for which, ticks, inward in (("x", x, np.array([0, 1])), ("y", y, np.array([1, 0]))):
        getattr(axes, f"{which}axis").set_visible(False)
        for values, length in ((ticks.major, _MAJOR), (ticks.minor, _MINOR)):
            for edge in (0, 1):
                feet = _feet(axes, which, values, edge)
                segments.append(np.stack([feet, feet + (-1) ** edge * length * inward], axis=1))
    ends = np.concatenate(segments).reshape(-1, 2)
    path = Path(ends, np.resize([Path.MOVETO, Path.LINETO], len(ends)))
    canvas = axes.get_figure()
    canvas.add_artist(PathPatch(path, linewidth=0.45, fill=False, transform=in_points(canvas)))


def _write_x(axes: Any, ticks: Ticks, lettering: Lettering) -> None:
    for (x, y), label in zip(_feet(axes, "x", ticks.major, 0), ticks.labels, strict=True):
        lettering.write(
            x, y - _TICK_LABELS + 1, label, TICK_SIZE, "center", math=ticks.is_math(label)
        )
    box = axes.bbox
    _write_label(axes.xaxis, box.x0 + box.width / 2, box.y0 - _TICK_LABELS - 11, lettering)


def _write_y(axes: Any, ticks: Ticks, lettering: Lettering) -> None:
    for (x, y), label in zip(_feet(axes, "y", ticks.major, 0), ticks.labels, strict=True):
        lettering.write(
            x - 3, y - TICK_SIZE / 3, label, TICK_SIZE, "right", math=ticks.is_math(label)
        )


def _write_label(axis: Any, x: float, y: float, lettering: Lettering) -> None:
    text = axis.get_label_text()
    math = axis.label.get_parse_math() and "$" in text
    lettering.write(x, y, text, LABEL_SIZE, "center", upright=axis.axis_name == "y", math=math)


def _write_tag(panel: Panel, lettering: Lettering) -> None:
    if not panel.tagged:
        return
    axes, box = panel.axes, panel.axes.bbox
    drawn = [np.column_stack([points.x, points.y]) for points in panel.data]
    drawn += [line.get_xydata() for line in axes.lines if line.get_transform() is axes.transData]
    with np.errstate(all="ignore"):
        x, y = axes.transData.transform(np.concatenate([np.empty((0, 2)), *drawn])).T
    wide = text_width(panel.tagged, LEGEND_SIZE)
    x, y = np.clip(x, box.x0, box.x1), np.clip(y, box.y0, box.y1)
    lefts = (box.x0 + 6, box.x1 - 6 - wide, box.x0 + (box.width - wide) / 2)
    places = [(left, base) for base in (box.y1 - 11, box.y0 + 6) for left in lefts]

    def covered(place: tuple[float, float]) -> int:
        return int(
            np.sum((abs(x - place[0] - wide / 2) < wide / 2 + 3) & (abs(y - place[1] - 2.5) < 9))
        )

    lettering.write(*min(places, key=covered), panel.tagged, LEGEND_SIZE)
