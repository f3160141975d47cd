"""The arguments of every command that reads data files."""

import glob
from pathlib import Path
from typing import Annotated

import typer

from workbench.core.errors import InputError

Files = Annotated[
    list[str],
    typer.Argument(metavar="FILE", help="Text tables, Excel workbooks or ThermoML files."),
]
MolarMass = Annotated[
    str | None,
    typer.Option("--molar-mass", metavar="M", help="For mass-based columns, as in '44.1 g/mol'."),
]
Columns = Annotated[
    str | None,
    typer.Option(
        "--columns",
        metavar="NAMES",
        help='Headings by position, "T/K,p/MPa,-" (- skips a column), or in place of the '
        'file\'s own, "P_SI=p/Pa,T_SI=T/K".',
    ),
]
Sheet = Annotated[
    str | None,
    typer.Option("--sheet", metavar="NAME", help="The one sheet to read, by name or number."),
]
Compound = Annotated[
    str | None,
    typer.Option("--compound", metavar="NAME", help="The compound, in a file that has several."),
]
Decimal = Annotated[
    str | None,
    typer.Option("--decimal", metavar="MARK", help="point or comma, where 1,234 could be either."),
]


def expand(files: list[str]) -> list[Path]:
    """Each file once. Patterns are expanded here, since Windows shells pass them on as typed."""
    paths: dict[Path, Path] = {}
    for name in files:
        matches = [name]
        if not Path(name).exists() and any(sign in name for sign in "*?["):
            matches = sorted(glob.glob(name, recursive=True))
        # Excel keeps a lock file, "~$name.xlsx", beside a workbook that is open.
        found = [Path(x) for x in matches if not Path(x).name.startswith("~$")]
        if not matches:
            raise InputError(f"no file matches {name!r}", remedy="Check the path")
        paths |= {path.resolve(): path for path in found if path.resolve() not in paths}
    if not paths:
        raise InputError("these are Excel's lock files", remedy="Name the workbook itself")
    return list(paths.values())
