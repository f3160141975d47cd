"""The opening of the page: did the fit converge, and how good is each property."""

from collections.abc import Iterator

import numpy as np

from workbench.analysis.summary import summarise
from workbench.report.exhibits import Column, Finding, Table
from workbench.report.markup import counted
from workbench.report.section import Exhibit, Report
from workbench.report.statistics import in_shown_units, statistic_columns


def verdict(report: Report) -> Iterator[Exhibit]:
    """The page adds to this what the sections found."""
    yield _outcome(report)
    if len(report.rows):
        yield _accuracy(report)


def _outcome(report: Report) -> Finding:
    data, fitted = report.content.data.frame, report.fitted_steps
    failed = [step for step in report.content.steps if not step.converged]
    if failed:
        reasons = "; ".join(f"{step.name}: {step.message.rstrip('.')}" for step in failed)
        return Finding("warn", f"The fit did not converge ({reasons}). Do not rely on this result.")
    total = f"{counted(len(data), 'point')} from {counted(data['source'].nunique(), 'source')}"
    if fitted:
        return Finding(
            "pass",
            f"The fit converged: {counted(len(fitted), 'equation')} fitted to "
            f"{(data['weight'] > 0).sum():,} of {total}.",
        )
    compared = f" It is compared with {total}." if len(data) else ""
    return Finding("note", f"Nothing was fitted: {report.subject} is shown as it stands.{compared}")


def _accuracy(report: Report) -> Table:
    """Rows that were fitted and rows that were only compared are never averaged together."""
    rows = report.rows
    fitting = bool(report.fitted_steps)
    labels = {True: "in sample", False: "not fitted"} if fitting else {True: "", False: "weight 0"}
    sample = (rows["weight"] > 0).map(labels)
    kind = rows["kind"].where(rows["kind"].isin(["calculated", "synthetic"]), "")
    rows = rows.assign(sample=(sample + ", " + kind).str.strip(", "))
    rows = rows.iloc[np.lexsort((rows["weight"] == 0, rows["compared_in"] != rows["property"]))]
    summary = summarise(rows, by=["property", "compared_in", "sample"])
    columns = [
        Column("quantity", "Property"),
        *[Column("sample", "Rows")] * bool(rows["sample"].any()),
        Column("n", "Points"),
        *[Column("n_failed", "Failed")] * bool(summary["n_failed"].any()),
        *statistic_columns(),
        Column("unit", "Unit"),
    ]
    caption = (
        f"Deviations of the data from {report.subject_phrase}. {report.definition} AAD, median and "
        "maximum are of their size."
    )
    if fitting:
        caption += " Figures in sample show how well data are fitted, not how well predicted."
    return Table("accuracy", caption, in_shown_units(summary, report.units), columns)
