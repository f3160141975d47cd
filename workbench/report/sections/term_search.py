"""Accuracy against the number of terms."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from workbench.report.exhibits import SIGNIFICANT, Column, Table
from workbench.report.figures.figure import Figure
from workbench.report.section import Exhibit, Report, Section

_CURVES = {"chi2_per_dof": "in sample", "held_out": "held out"}


class TermSearch(Section):
    """Accuracy against the number of terms, for each step that searched for its terms."""

    heading = "Number of terms"
    order = 130
    by_default = True

    def exhibits(self, report: Report) -> Iterator[Exhibit]:
        for step in report.content.steps:
            if not step.search:
                continue
            sizes = pd.DataFrame(step.search).reindex(columns=["terms", *_CURVES, "chosen"])
            sizes = sizes.astype(float).astype({"terms": int}).sort_values("terms")
            sizes["chosen"] = sizes["chosen"] > 0
            curves = {key: label for key, label in _CURVES.items() if sizes[key].notna().any()}
            caption = f"Accuracy of the best equation of each length found for '{step.name}'."
            yield _figure(report, f"terms-{step.name}", caption, sizes, curves)
            errors = [
                Column(k, label.capitalize(), format=SIGNIFICANT) for k, label in curves.items()
            ]
            yield Table(
                f"search-{step.name}",
                f"{caption} In sample it is χ² per degree of freedom.",
                sizes,
                [Column("terms", "Terms"), *errors, Column("chosen", "Chosen")],
            )


def _figure(
    report: Report, name: str, caption: str, sizes: pd.DataFrame, curves: dict[str, str]
) -> Figure:
    figure = Figure(name, caption, report.units, height=1.9)
    (panel,) = figure.panels
    terms = sizes["terms"]
    panel.x(label="Number of terms")
    panel.y(label=r"$\chi^2$ per degree of freedom", log=True)
    panel.axes.set_xticks(range(terms.min(), terms.max() + 1, 1 + (terms.max() - terms.min()) // 8))
    for style, (key, label) in enumerate(curves.items()):
        panel.line(terms, sizes[key], label, style, marker="os"[style], markersize=2.5)
    chosen = sizes[sizes["chosen"]]
    if len(chosen):
        ring: dict[str, Any] = {
            "marker": "o",
            "markersize": 8,
            "fillstyle": "none",
            "linestyle": "none",
        }
        panel.line(chosen["terms"], chosen["chi2_per_dof"], "chosen", markeredgewidth=0.7, **ring)
    return figure
