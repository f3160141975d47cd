"""A figure drawn: for the page without its data points, and whole for the files."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.patches import PathPatch
from matplotlib.transforms import Affine2D

from workbench.core.arrays import Array
from workbench.report.figures.figure import Figure
from workbench.report.figures.layout import arrange
from workbench.report.figures.legend import (
    LINE_HANDLE,
    MARKER_HANDLE,
    MOST_ENTRIES,
    Legend,
    draw_sample,
    in_points,
)
from workbench.report.figures.markers import PALE, STROKE, Marker, Sources
from workbench.report.figures.series import Plotted, data_rows, plotted
from workbench.report.figures.style import WIDTHS

_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}
_GRAIN = 0.25  # points; of the like markers in a cell this small, one is drawn


@dataclass(frozen=True)
class Drawing:
    name: str
    caption: str
    size: tuple[float, float]  # in points, without the legend of sources
    top: float  # the height of the whole, from which the data points' heights are counted down
    frame: str  # the inside of an <svg>, with everything but the data points
    points: Plotted
    files: dict[str, bytes]  # by format


def render(figure: Figure, sources: Sources, formats: Sequence[str]) -> Drawing:
    canvas, width = figure.canvas, WIDTHS[figure.width]
    rows = data_rows(figure)
    names = sorted(rows["source"].unique(), key=sources.number)
    keys = Legend.of(list(figure.keys), LINE_HANDLE, width)
    legend = Legend.of(names, MARKER_HANDLE, width)
    used, minor = arrange(figure, keys.height + legend.height)
    top = used + keys.height + legend.height
    _draw_minor_ticks(canvas, minor)
    for key, place in zip(figure.keys.values(), keys.write(canvas, top - used), strict=False):
        draw_sample(canvas, key, *place)
    points = plotted(figure, rows, sources)
    frame = _inside(_saved(canvas, "svg").decode())

    marks = [(series.marker, series.xy) for series in points.series]
    places = zip(legend.write(canvas, legend.height), names[:MOST_ENTRIES], strict=False)
    marks += [(Marker(sources.number(name)), np.array([xy])) for xy, name in places]
    canvas.add_artist(_Marks(marks))
    files = {format: _saved(canvas, format) for format in formats}
    caption = f"{figure.caption} {points.remarks}".strip()
    return Drawing(figure.name, caption, (width, top - legend.height), top, frame, points, files)


def _saved(canvas: Any, format: str) -> bytes:
    stream = io.BytesIO()
    canvas.savefig(stream, format=format, metadata=_UNDATED[format])
    return stream.getvalue()


def _inside(svg: str) -> str:
    """An SVG file's drawing, less what would clash with the page or only fill it."""
    drawing = svg[svg.index('<g id="figure_1"') : svg.rindex("</svg>")]
    drawing = re.sub(r'<!--.*?-->|(?<=<g) id="[^"]*"', "", drawing, flags=re.DOTALL)
    return re.sub(r"\s+", " ", drawing).replace("> <", "><")


def _draw_minor_ticks(canvas: Any, segments: Array) -> None:
    codes = np.resize([Path.MOVETO, Path.LINETO], 2 * len(segments))
    path = Path(segments.reshape(-1, 2), codes)
    canvas.add_artist(PathPatch(path, linewidth=0.35, fill=False, transform=in_points(canvas)))


@cache
def _path(marker: Marker) -> Path:
    strokes = (
        Path(np.vstack([corners, corners[:1]]), closed=True) if closed else Path(corners)
        for corners, closed in marker.outline
    )
    return Path.make_compound_path(*strokes)


class _Marks(Artist):
    """All the markers of a figure. One artist for each source would take ten times as long."""

    zorder = 5

    def __init__(self, marks: list[tuple[Marker, Array]]) -> None:
        super().__init__()
        self.marks = [(marker, _thinned(xy)) for marker, xy in marks]

    def draw(self, renderer: Any) -> None:
        scale = Affine2D().scale(renderer.points_to_pixels(1.0))
        for marker, xy in self.marks:
            color = to_rgba(marker.color, PALE if marker.pale else 1.0)
            pen = renderer.new_gc()
            pen.set_foreground(color)
            pen.set_linewidth(STROKE)
            pen.set_snap(False)
            fill = color if marker.filled else None
            renderer.draw_markers(pen, _path(marker), scale, Path(xy), scale, fill)
            pen.restore()


def _thinned(xy: Array) -> Array:
    cells = np.round(xy / _GRAIN) @ [1, 1j]
    return xy[np.unique(cells, return_index=True)[1]]
