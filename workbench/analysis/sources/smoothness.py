"""Sources that are too good to have been measured."""

import pandas as pd

from workbench.analysis.deviations import OK
from workbench.analysis.sources.flags import Flag, flagged
from workbench.analysis.sources.rows import worded

# Both are shares of the property's usual uncertainty, or of a smaller stated one.
ON_A_MODEL = 1 / 40  # the median deviation of values that were taken from a model
SMOOTH = 1 / 200  # the scatter of values that were taken from some other equation
FEWEST_ON_A_MODEL = 5
FEWEST_SMOOTH = 15


def probably_calculated(rows: pd.DataFrame, deviations: pd.DataFrame) -> pd.DataFrame:
    """Series that follow one of the models, or their own trend, more closely than instruments do.

    ``rows`` has the columns of ``about_own_trend``. Rows that say they are not measured are spared.
    """
    rows = rows[rows["kind"] == "measured"]
    rows = rows.assign(yardstick=rows[["usual", "stated"]].min(axis=1))
    by_series = rows.assign(rough=rows["residual"].abs() / rows["yardstick"]).groupby("series")
    smooth = (by_series.size() >= FEWEST_SMOOTH) & (by_series["rough"].quantile(0.68) < SMOOTH)
    scatter = by_series.agg(scatter=("spread", "median"), name=("compared_in", "first"))[smooth]
    reasons = {
        series: f"scatters by only {worded(s, name, '.1g')} about a smooth surface, "
        "as calculated or smoothed values do"
        for series, s, name in scatter.itertuples()
    }
    for (series, model), miss, name in _on_a_model(rows, deviations).itertuples():
        reasons[series] = (
            f"follows {model} to a median of {worded(miss, name, '.1g')}, "
            "closer than all but the best measurements"
        )
    found = rows[rows["series"].isin(reasons)]
    return flagged(found, Flag.CALCULATED, found["series"].map(reasons))


def _on_a_model(rows: pd.DataFrame, deviations: pd.DataFrame) -> pd.DataFrame:
    """By series and model, the closest model last: the median deviation and its quantity."""
    compared = deviations.loc[deviations["status"] == OK].join(
        rows[["series", "yardstick", "signed"]], on="row", how="inner"
    )
    miss = compared["deviation_pct"].mask(compared["signed"], compared["deviation"]).abs()
    found = (
        compared.assign(miss=miss, share=miss / compared["yardstick"])
        .groupby(["series", "model"])
        .agg(
            n=("miss", "size"),
            share=("share", "median"),
            miss=("miss", "median"),
            name=("compared_in", "first"),
        )
    )
    close = found[(found["n"] >= FEWEST_ON_A_MODEL) & (found["share"] < ON_A_MODEL)]
    return close.sort_values("share", ascending=False)[["miss", "name"]]
