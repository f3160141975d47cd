"""A table of calculated properties."""

from collections.abc import Iterator

from workbench.analysis.property_tables import TableRequest, property_table
from workbench.report.calculated import property_exhibit
from workbench.report.section import Exhibit, Report, Section


class PropertyTables(Section, TableRequest):
    """Properties at saturation, along isobars, isochores, isotherms or an ideal curve."""

    heading = "Property table"
    order = 760

    model: str = ""
    """One of the report's models; by default its subject."""

    def exhibits(self, report: Report) -> Iterator[Exhibit]:
        model = report.named_model(self.model)
        yield property_exhibit(property_table(model, self, report.units.unit), model, self.title)
