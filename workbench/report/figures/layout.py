"""Panels put in their places, by measuring the labels once. Lengths are in points."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from workbench.core.arrays import Array
from workbench.report.figures.figure import Figure, Panel
from workbench.report.figures.style import FONTS, LABEL_SIZE, LEGEND_SIZE, TICK_SIZE, WIDTHS
from workbench.report.figures.ticks import Ticks, fix_ticks

_EDGE = 7.0  # room for off-scale points and the last tick label
_Y_LABEL = 17.0
_TICK_LABELS = 14.0
_X_LABEL = 16.0
_STACK_GAP = 10.0
_MINOR = 1.6


@lru_cache(maxsize=4096)
def text_width(text: str, size: float, math: bool = False) -> float:
    font = FontProperties(family=FONTS, size=size)
    return float(text_to_path.get_text_width_height_descent(text, font, math)[0])


def arrange(figure: Figure, below: float) -> tuple[float, Array]:
    """Size the figure, with ``below`` left free under the panels.

    Gives the height that the panels take, and the minor ticks as an array of segments.
    """
    columns = _columns(figure)
    width, tall = WIDTHS[figure.width], 72 * figure.height
    ticks = _ticks(columns, width / len(columns), tall)
    gaps = [_gap(figure, columns, i, ticks) for i in range(len(columns))]
    overhang = max(_width(ticks[p][0].labels[-1:]) / 2 for p in columns[-1])
    wide = (width - sum(gaps) - max(_EDGE, overhang + 1)) / len(columns)
    foot = _TICK_LABELS + _X_LABEL
    head = _EDGE + 10 * any(panel.axes.get_title() for panel in figure.panels)
    pitch = tall + (_STACK_GAP if figure.shared else foot + head - 3)
    used = head + (max(map(len, columns)) - 1) * pitch + tall + foot
    height = used + below
    figure.canvas.set_size_inches(width / 72, height / 72)
    for i, column in enumerate(columns):
        left = sum(gaps[: i + 1]) + i * wide
        for j, panel in enumerate(column):
            bottom = height - head - j * pitch - tall
            panel.axes.set_position((left / width, bottom / height, wide / width, tall / height))
            panel.axes.xaxis.set_label_coords(0.5, -(_TICK_LABELS + 1) / tall)
            panel.axes.yaxis.set_label_coords(-(_tick_room(column, ticks) + 1) / wide, 0.5)
    if figure.shared:
        _share_labels(figure, columns, (below + foot + height - head) / 2)
    for panel in ticks:
        _place_tag(panel)
    return used, np.concatenate([_minor_ticks(panel.axes, *ticks[panel]) for panel in ticks])


def _columns(figure: Figure) -> list[list[Panel]]:
    """The panels that show something, column by column."""
    for panel in figure.panels:
        panel.axes.set_visible(not panel.empty)
    columns = (figure.panels[i :: figure.columns] for i in range(figure.columns))
    return [kept for column in columns if (kept := [p for p in column if not p.empty])]


def _ticks(
    columns: list[list[Panel]], wide: float, tall: float
) -> dict[Panel, tuple[Ticks, Ticks]]:
    across, up = int(np.clip(wide / 38, 3, 10)), int(np.clip(tall / 22, 4, 8))
    found = {}
    for column in columns:
        for panel in column:
            sibling = next((p for p in found if p.axes.xaxis.major is panel.axes.xaxis.major), None)
            x = found[sibling][0] if sibling else fix_ticks(panel.axes.xaxis, across)
            found[panel] = (x, fix_ticks(panel.axes.yaxis, up))
    return found


def _width(labels: list[str]) -> float:
    return max((text_width(text, TICK_SIZE, text.startswith("$")) for text in labels), default=0)


def _tick_room(column: list[Panel], ticks: dict[Panel, tuple[Ticks, Ticks]]) -> float:
    return 5 + max(_width(ticks[panel][1].labels) for panel in column)


def _gap(
    figure: Figure, columns: list[list[Panel]], i: int, ticks: dict[Panel, tuple[Ticks, Ticks]]
) -> float:
    """The room left of a column. One that repeats its neighbour's vertical axes needs little."""
    scales = [[(p.axes.get_ylim(), p.axes.get_ylabel()) for p in column] for column in columns]
    if i and scales[i] == scales[i - 1][: len(scales[i])]:
        for panel in columns[i]:
            panel.axes.tick_params(labelleft=False)
            panel.axes.yaxis.label.set_visible(False)
        return 2 * _EDGE
    label = 0 if i and figure.shared else _Y_LABEL
    return _tick_room(columns[i], ticks) + label + (_EDGE if i else 0)


def _share_labels(figure: Figure, columns: list[list[Panel]], middle: float) -> None:
    label = columns[0][0].axes.get_ylabel()
    for column in columns:
        column[-1].axes.set_xlabel(column[-1].axes.get_xlabel() or column[0].axes.get_xlabel())
        for panel in column:
            panel.axes.yaxis.label.set_visible(False)
        for panel in column[:-1]:
            panel.axes.tick_params(labelbottom=False)
            panel.axes.xaxis.label.set_visible(False)
    where = {"ha": "center", "va": "center", "transform": figure.canvas.dpi_scale_trans}
    figure.canvas.text(8 / 72, middle / 72, label, rotation=90, size=LABEL_SIZE, **where)


def _place_tag(panel: Panel) -> None:
    if not panel.tagged:
        return
    axes = panel.axes
    drawn = [np.column_stack([points.x, points.y]) for points in panel.data]
    drawn += [line.get_xydata() for line in axes.lines if line.get_transform() is axes.transData]
    box = axes.bbox
    with np.errstate(all="ignore"):
        x, y = (axes.transData.transform(np.concatenate([np.empty((0, 2)), *drawn])) - box.min).T
    wide = text_width(panel.tagged, LEGEND_SIZE) + 9
    sides = {"left": x < wide, "right": x > box.width - wide}
    ends = {"top": y > box.height - 16, "bottom": y < 16}
    va, ha = min(
        ((va, ha) for va in ends for ha in sides), key=lambda c: np.sum(ends[c[0]] & sides[c[1]])
    )
    across, up = 6 / box.width, 5 / box.height
    place = (across if ha == "left" else 1 - across, up if va == "bottom" else 1 - up)
    look = {"ha": ha, "va": va, "size": LEGEND_SIZE, "parse_math": False}
    axes.text(*place, panel.tagged, transform=axes.transAxes, **look)


def _minor_ticks(axes: Any, x: Ticks, y: Ticks) -> Array:
    segments = []
    for minor, transform, along in (
        (x.minor, axes.get_xaxis_transform(), slice(None)),
        (y.minor, axes.get_yaxis_transform(), slice(None, None, -1)),
    ):
        for edge, inward in ((0, _MINOR), (1, -_MINOR)):
            feet = transform.transform(np.column_stack([minor, np.full(len(minor), edge)][along]))
            segments.append(np.stack([feet, feet + np.array([0, inward][along])], axis=1))
    return np.concatenate(segments)
