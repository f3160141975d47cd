"""What was done to the data between the files and the fit."""

from collections.abc import Iterator

import pandas as pd

from workbench.report.exhibits import Column, Finding, Heading, Table, Text
from workbench.report.section import Exhibit, Report, Section


class Adjustments(Section):
    """The study's rules with the rows that each touched, and what the reader assumed."""

    heading = "Treatment of the data"
    order = 900
    by_default = True

    def exhibits(self, report: Report) -> Iterator[Exhibit]:
        yield Table(
            "adjustments",
            "The study's rules for the data, in the order applied. The files are not changed.",
            pd.DataFrame(report.content.adjustments),
            [Column("rule", "Rule"), Column("rows", "Rows")],
        )
        notes, serious = dict.fromkeys(report.content.data.notes), report.content.warnings
        if notes:
            yield Heading("Notes from reading the files")
            yield from (Text(x) if x in serious else Finding("note", x) for x in notes)
