"""A table as CSV, plain text, LaTeX or the cells of the page."""

import html
import re

import pandas as pd
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from workbench.core.files import csv_text
from workbench.report.exhibits import SIGNIFICANT, Column, Table
from workbench.report.markup import latex_text, one_line, tex_html, unit_tex

LONG_TABLE = 40  # rows; beyond this a LaTeX table runs over pages
_LINE = 88  # characters of \small type across a page
_WRAPPED = 32  # characters; a column with longer text is set as paragraphs
_EXPONENT = re.compile(r"e([-+])0*(\d+)$")


def is_numeric(values: pd.Series) -> bool:
    return is_numeric_dtype(values) and not is_bool_dtype(values)


def cells(column: Column, values: pd.Series) -> list[str]:
    """A column as plain text; a missing value is empty."""
    missing = values.isna().tolist()
    return ["" if gap else _cell(x, column.format) for x, gap in zip(values, missing, strict=True)]


def _cell(value: object, format: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and format == SIGNIFICANT:
        return significant(value)
    if isinstance(value, float):
        return f"{value:z{format}}" if format.startswith((".", "#")) else f"{value:{format}}"
    return one_line(str(value))


def significant(value: float, digits: int = 3) -> str:
    """With that many digits, trailing zeros kept, and an exponent only at the extremes.

    >>> [significant(x) for x in (0.05, -12.34, 4567.8, 2e-7, 0.0)]
    ['0.0500', '-12.3', '4568', '2.00e-07', '0']
    """
    if not 1e-4 <= abs(value) < 1e6:
        return f"{value:.{digits - 1}e}" if value else "0"
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    return f"{value:.{max(0, digits - 1 - exponent)}f}"


def as_csv(table: Table) -> str:
    """With every digit, whatever the columns' formats."""
    shown = table.shown()
    frame = pd.DataFrame({_unique(i, shown): x for i, (_, x) in enumerate(shown)})
    return csv_text(frame)


def _unique(i: int, shown: list[tuple[Column, pd.Series]]) -> str:
    earlier = sum(column.title == shown[i][0].title for column, _ in shown[:i])
    return shown[i][0].title + (f" ({earlier + 1})" if earlier else "")


def as_text(table: Table) -> str:
    """Aligned columns under their headings, without the caption."""
    columns = []
    for column, values in table.shown():
        lines = [one_line(column.title), *cells(column, values)]
        pad = str.rjust if is_numeric(values) else str.ljust
        width = max(map(len, lines))
        columns.append([pad(line, width) for line in lines])
    return "".join("  ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


def heading_html(column: Column) -> str:
    name = tex_html(column.symbol) if column.symbol else html.escape(column.heading or column.key)
    if column.unit in ("", "1"):
        return name
    return f'{name}<span class="unit">{tex_html(unit_tex(column.unit))}</span>'


def as_latex(table: Table) -> str:
    """For a document that loads booktabs and longtable."""
    shown = table.shown()
    plain = [cells(column, values) for column, values in shown]
    numeric = [is_numeric(values) for _, values in shown]
    size, layout = _latex_layout([column for column, _ in shown], plain, numeric)
    body = [
        map(_latex_number if right else _latex_words, texts)
        for texts, right in zip(plain, numeric, strict=True)
    ]
    rows = [" & ".join(row) + r" \\" for row in zip(*body, strict=True)]
    head = [r"\toprule", *_latex_head([column for column, _ in shown]), r"\midrule"]
    label = re.sub(r"[^A-Za-z0-9]+", "-", table.name)
    caption = rf"\caption{{{latex_text(table.caption)}}}\label{{tab:{label}}}"
    if len(rows) > LONG_TABLE or "p{" in layout:
        lines = [
            *(rf"\begingroup{size}", rf"\begin{{longtable}}{{{layout}}}", caption + r" \\"),
            *(*head, r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot"),
            *(*rows, r"\end{longtable}", r"\endgroup"),
        ]
    else:
        lines = [
            *(r"\begin{table}", r"\centering", caption, size, rf"\begin{{tabular}}{{{layout}}}"),
            *(*head, *rows, r"\bottomrule", r"\end{tabular}", r"\end{table}"),
        ]
    return "\n".join([r"% Needs \usepackage{booktabs,longtable}", *lines, ""])


def _latex_layout(
    columns: list[Column], plain: list[list[str]], numeric: list[bool]
) -> tuple[str, str]:
    """The type size, and the column specification, at which the table fits across a page."""
    widths = [
        max(len(c.unit), 4 if c.symbol else len(c.heading or c.key), *map(len, texts)) + 2
        for c, texts in zip(columns, plain, strict=True)
    ]
    wrapped = [width > _WRAPPED and not right for width, right in zip(widths, numeric, strict=True)]
    fixed = sum(width for width, wrap in zip(widths, wrapped, strict=True) if not wrap)
    needed = fixed + _WRAPPED * 0.75 * sum(wrapped)
    sizes = ((r"\small", 1.0), (r"\footnotesize", 1.15), (r"\scriptsize", 1.3), (r"\tiny", 1.6))
    size, gain = next((pair for pair in sizes if needed <= _LINE * pair[1]), sizes[-1])
    share = max(0.12, (1 - fixed / (_LINE * gain)) / max(sum(wrapped), 1) - 0.02)
    layout = (
        rf"p{{{share:.2f}\linewidth}}" if wrap else "r" if right else "l"
        for wrap, right in zip(wrapped, numeric, strict=True)
    )
    return size + rf"\setlength{{\tabcolsep}}{{{4 / gain**2:.1f}pt}}", "".join(layout)


def _latex_head(columns: list[Column]) -> list[str]:
    names = (f"${c.symbol}$" if c.symbol else latex_text(c.heading or c.key) for c in columns)
    units = ["" if c.unit in ("", "1") else f"${unit_tex(c.unit)}$" for c in columns]
    return [" & ".join(row) + r" \\" for row in (names, units) if row is names or any(units)]


def _latex_words(text: str) -> str:
    """A long word, such as a checksum or a path, may break anywhere."""
    pieces = re.findall(r".{1,8}", text) if re.search(rf"\S{{{_WRAPPED - 8}}}", text) else [text]
    return r"\allowbreak{}".join(map(latex_text, pieces))


def _latex_number(text: str) -> str:
    text = _EXPONENT.sub(lambda m: rf"\times10^{{{m[1].strip('+')}{m[2]}}}", text)
    return "$" + text.replace("inf", r"\infty").replace("%", r"\%") + "$" if text else ""
