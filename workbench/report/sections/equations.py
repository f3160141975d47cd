"""The equations, typeset, with their coefficients."""

import re
from collections.abc import Iterator, Mapping

import pandas as pd

from workbench.models.equation import Equation
from workbench.report.exhibits import SIGNIFICANT, Column, Formula, Heading, Table
from workbench.report.markup import letter_tex
from workbench.report.section import Exhibit, Report, Section

_DIGITS = ".15g"
_INDEXED = re.compile(r"([A-Za-z]+)(\d+)")


class Equations(Section):
    """Each equation, typeset, with its coefficients and their uncertainties."""

    heading = "Equations and coefficients"
    order = 110
    by_default = True

    def exhibits(self, report: Report) -> Iterator[Exhibit]:
        for step, equation in report.model.equations.items():
            yield Heading(f"{step} ({equation.form})")
            formula = equation.formula()
            yield Formula(formula)
            sums, rest = _by_term(
                getattr(equation, "constants", dict)() | equation.values, " ".join(formula)
            )
            for index, terms in sums.items():
                symbols = {key: f"{letter_tex(key)}_{index}" for key in terms} | {index: index}
                yield Table(
                    f"terms-{step}" + f"-{index}" * (index != "i"),
                    f"The terms of the sum over {index} in the equation '{step}'.",
                    terms,
                    [Column(key, symbol=symbols[key], format=_DIGITS) for key in terms],
                )
            yield _parameters(report, step, equation, rest)


def _by_term(
    values: Mapping[str, float], formula: str
) -> tuple[dict[str, pd.DataFrame], dict[str, float]]:
    """A table for each sum whose terms have several numbers, such as n1 and t1; and the others.

    The subscript that a letter bears in the formula tells to which sum it belongs.
    """
    sums: dict[str, dict[int, dict[str, float]]] = {}
    for name, value in values.items():
        if found := _INDEXED.fullmatch(name):
            letter, number = found[1], int(found[2])
            subscript = re.search(
                rf"(?<![A-Za-z\\]){re.escape(letter_tex(letter))}_([i-k])", formula
            )
            if subscript:
                sums.setdefault(subscript[1], {}).setdefault(number, {})[letter] = float(value)
    sums = {index: terms for index, terms in sums.items() if max(map(len, terms.values())) > 1}
    taken = {f"{key}{n}" for terms in sums.values() for n, term in terms.items() for key in term}
    tables = {
        index: pd.DataFrame([{index: n, **term} for n, term in sorted(terms.items())])
        for index, terms in sums.items()
    }
    return tables, {name: value for name, value in values.items() if name not in taken}


def _parameters(report: Report, step: str, equation: Equation, rest: Mapping[str, float]) -> Table:
    """Those that were fitted, and those that the table of terms does not hold."""
    known = report.content.coefficients
    known = known[known["step"] == step] if len(known) else pd.DataFrame({"parameter": []})
    values = {**equation.values, **rest}
    table = known.set_index("parameter").reindex(index=list(values), columns=list(_ESTIMATES))
    table = table.assign(value=values).rename_axis("parameter").reset_index()
    fitted = step in (record.name for record in report.fitted_steps)
    table = table[table["parameter"].isin(rest) | fitted & (table["status"] != "held")]
    extra = [column for key, column in _ESTIMATES.items() if fitted and table[key].notna().any()]
    caption = f"{'Fitted parameters' if fitted else 'Parameters'} of the equation '{step}'."
    if fitted and table["uncertainty"].notna().any():
        caption += (
            " Standard uncertainties follow from those of the data and are not rescaled by χ²."
            " The parameters are correlated: keep all their digits."
        )
    columns = [Column("parameter", "Parameter"), Column("value", "Value", format=_DIGITS), *extra]
    return Table(f"coefficients-{step}", caption, table, columns)


_ESTIMATES = {
    "uncertainty": Column("uncertainty", "Uncertainty", format=SIGNIFICANT),
    "uncertainty_scaled": Column("uncertainty_scaled", "Rescaled by χ²", format=SIGNIFICANT),
    "published": Column("published", "Published", format=_DIGITS),
    "status": Column("status", "Status"),
}
