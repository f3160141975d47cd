"""The columns of a summary of deviations, as the report's tables show them."""

import pandas as pd

from workbench.core.properties import PROPERTIES
from workbench.report.exhibits import SIGNIFICANT, Column
from workbench.report.units import Units

HEADINGS = {"aad": "AAD", "bias": "Bias", "rms": "RMS", "median": "Median", "max": "Max"}


def quantity_label(name: str, compared_in: str) -> str:
    """What a group of deviations is called.

    >>> quantity_label("rho", "p")
    'pressure near the critical point'
    """
    return PROPERTIES[name].label if name == compared_in else "pressure near the critical point"


def deviation_unit(compared_in: str, units: Units) -> str:
    return units.printed(compared_in) if PROPERTIES[compared_in].signed else "%"


def in_shown_units(summary: pd.DataFrame, units: Units) -> pd.DataFrame:
    """With each statistic in ``unit``: percent, or that of a property that crosses zero."""
    names = summary["compared_in"]
    signed = names.map(lambda name: PROPERTIES[name].signed).astype(bool)
    factor = names.map(
        {n: units.conversion(n).factor for n in names.unique() if PROPERTIES[n].signed}
    )
    shown = {key: summary[f"{key}_pct"].mask(signed, summary[key] / factor) for key in HEADINGS}
    labels = map(quantity_label, summary["property"], names)
    return summary.assign(
        **shown,
        unit=[deviation_unit(name, units) for name in names],
        quantity=[label.capitalize() if label.islower() else label for label in labels],
    )


def statistic_columns(unit: str = "") -> list[Column]:
    return [
        Column(key, heading, unit=unit, format=SIGNIFICANT) for key, heading in HEADINGS.items()
    ]
