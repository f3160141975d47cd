"""Plots of all of a property's deviations at once."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from workbench.core.codes import Phase
from workbench.core.properties import PROPERTIES, Where
from workbench.data.block import Block
from workbench.report.deviation_plots.plot import (
    BAND_LABEL,
    STATE_COLUMNS,
    DeviationPlot,
    state_axis,
)
from workbench.report.figures.figure import Figure

SATURATED = (Phase.SATURATED_LIQUID.label, Phase.SATURATED_VAPOR.label)
_FEW_SOURCES = 10  # for whose legend a single column has room
_ISOBAR = 1.1  # the ratio of pressures within which data count as taken on one isobar
_BAND_SAMPLE = 600  # rows
_BAND_STEPS = 15


def overviews(plot: DeviationPlot, name: str, what: str, rows: pd.DataFrame) -> Iterator[Figure]:
    """One figure for the single phase, and one for each saturated phase."""
    if PROPERTIES[plot.name].where is Where.TEMPERATURE:
        yield along_temperature(plot, name, what, rows)
        return
    single = rows[~rows["phase"].isin(SATURATED)]
    low, high = single["p_Pa"].agg(["min", "max"])
    if high > _ISOBAR * low:
        yield scatter(plot, name, what, single, ("T", "p"))
    elif len(single):
        p = single["p_Pa"].median()
        at = f" at about {plot.report.units.text('p', p, '.3g')}" if p > 0 else ""
        yield along_temperature(plot, name, what + at, single, p=p)
    for phase in SATURATED:
        part = rows[rows["phase"] == phase]
        if len(part):
            yield along_temperature(plot, f"{name}-{phase}", f"{what} of the {phase}", part, phase)


def along_temperature(
    plot: DeviationPlot,
    name: str,
    what: str,
    rows: pd.DataFrame,
    phase: str = "",
    p: float = np.nan,
) -> Figure:
    """For rows that lie on one line, along which other models can be drawn too."""
    crowded = rows["source"].nunique() > _FEW_SOURCES
    size: dict = {"width": "double", "height": 2.0} if crowded else {"height": 1.7}
    figure = Figure(name, plot.caption(what), plot.report.units, **size)
    (panel,) = figure.panels
    T = np.linspace(*state_axis(panel, "T", rows), 240)
    plot.scale(panel, plot.reach(rows))
    plot.points(panel, rows, "T")
    plot.curves(
        figure, [panel], T[np.newaxis], Block.at(plot.name, T, Phase.from_label(phase), p=p)
    )
    return figure


def scatter(
    plot: DeviationPlot, name: str, what: str, rows: pd.DataFrame, against: Sequence[str]
) -> Figure:
    """For rows spread over the surface: the same points, against each of two state variables."""
    units = plot.report.units
    figure = Figure(name, plot.caption(what), units, columns=2, width="double", height=2.0)
    sample = _with_band(plot, rows)
    for panel, variable in zip(figure.panels, against, strict=True):
        state_axis(panel, variable, rows)
        plot.scale(panel, plot.reach(rows))
        plot.points(panel, rows, variable)
        if len(sample) >= _BAND_STEPS:
            ordered = sample.sort_values(STATE_COLUMNS[variable])
            steps = np.arange(len(ordered)) * min(_BAND_STEPS, len(ordered) // 5) // len(ordered)
            x, band = ordered.groupby(steps)[[STATE_COLUMNS[variable], "band"]].median().T.values
            x, band = np.pad(x, 1), np.pad(band, 1, mode="edge")
            x[[0, -1]] = ordered[STATE_COLUMNS[variable]].agg(["min", "max"])
            panel.band(x, -band, band, f"{BAND_LABEL} (median at the data)")
    return figure


def _with_band(plot: DeviationPlot, rows: pd.DataFrame) -> pd.DataFrame:
    """A sample of the rows, with the band's half width at each."""
    rows = rows.iloc[:: -(-len(rows) // _BAND_SAMPLE)]
    if not plot.baseline.covariances or PROPERTIES[plot.name].where is Where.TWO_STATES:
        return rows.iloc[:0]
    T, p, rho = rows[list(STATE_COLUMNS.values())].to_numpy(dtype=float).T
    phases = [Phase.from_label(label) for label in rows["phase"]]
    states = Block.at(plot.name, T, phases, p=np.nan if plot.name == "p" else p, rho=rho, value=rho)
    with np.errstate(all="ignore"):
        band = plot.band(states, rows["calculated"].to_numpy(dtype=float))
    return rows.assign(band=band)[np.isfinite(band)]
