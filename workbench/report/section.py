"""What a section is, what it is given, and how sections are found."""

import inspect
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib import import_module
from pkgutil import iter_modules
from typing import ClassVar

import pandas as pd

import workbench.report.sections
from workbench.core.errors import InputError, suggest
from workbench.core.settings import Settings
from workbench.data.selection import Selection
from workbench.models.model import Model
from workbench.report.content import Content, StepRecord
from workbench.report.exhibits import Finding, Formula, Heading, Listing, Table, Text
from workbench.report.figures.figure import Figure
from workbench.report.units import UnitChoices, Units

Exhibit = Text | Heading | Listing | Formula | Finding | Table | Figure


@dataclass(frozen=True)
class Report:
    """The content, and the units in which to show it."""

    content: Content
    units: Units

    @property
    def subject(self) -> str:
        """The name of the model that the report is about."""
        return next(iter(self.content.models))

    @property
    def model(self) -> Model:
        return self.content.models[self.subject]

    def named_model(self, name: str) -> Model:
        """One of the models, or else the subject, named as a caption would name it."""
        models = self.content.models
        if name and name not in models:
            raise InputError(
                f"the report has no model {name!r}",
                remedy=f"{suggest(name, models)} Or list it under 'compare'",
            )
        if self.content.steps and name in ("", self.subject):
            return replace(self.model, name="the fit")
        return models[name or self.subject]

    @property
    def fitted_steps(self) -> list[StepRecord]:
        return [step for step in self.content.steps if step.n_points]

    @property
    def subject_phrase(self) -> str:
        """The subject, as a caption calls it."""
        return "the fitted equations" if self.fitted_steps else self.subject

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The subject's deviations: one row for each measurement."""
        deviations = self.content.deviations
        return deviations[deviations["model"] == self.subject]

    @cached_property
    def in_sample(self) -> pd.Series:
        """Which of ``rows`` were fitted. Those of an equation that was held have weights too."""
        equations = (self.model.equations[step.name] for step in self.fitted_steps)
        given = {name for equation in equations for name in equation.gives}
        return (self.rows["weight"] > 0) & self.rows["property"].isin(given)

    def chosen(self, selection: Selection, deviations: pd.DataFrame) -> pd.DataFrame:
        """Those of some deviations whose rows of data a study selects."""
        mask = selection.mask(self.content.data.frame)
        return deviations[mask[deviations["row"].to_numpy(dtype=int)]]

    @property
    def definition(self) -> str:
        """The sentence that ends the caption of every table of deviations."""
        return f"Deviations in % are 100 (measured − calculated)/{self.content.divisor}."


class Section(Settings):
    """A part of the report. Its fields are its keys in a study."""

    heading: ClassVar[str]
    order: ClassVar[int]
    """Its place on the page."""
    by_default: ClassVar[bool] = False
    """Whether it is there without being asked for."""

    title: str = ""
    """A heading in place of the usual one."""
    units: UnitChoices = {}
    """Units for this section alone."""

    @abstractmethod
    def exhibits(self, report: Report) -> Iterator[Exhibit]:
        """What to show, in order. A section that yields nothing is left out."""

    def named_files(self) -> list[str]:
        """The files whose text ``exhibits`` expects in ``Content.files``."""
        return []


@cache
def all_sections() -> dict[str, type[Section]]:
    """By the name of their module, in the order of the page."""
    package = workbench.report.sections
    found = {
        module.name: member
        for module in iter_modules(package.__path__)
        for _, member in inspect.getmembers(import_module(f"{package.__name__}.{module.name}"))
        if inspect.isclass(member)
        and issubclass(member, Section)
        and member.__module__ == f"{package.__name__}.{module.name}"
        and "heading" in vars(member)
    }
    return dict(sorted(found.items(), key=lambda item: item[1].order))
