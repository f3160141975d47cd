"""How large a data file may be. Past a limit it is refused before it costs time or memory."""

from workbench.core.errors import InputError

MEGABYTE = 2**20

FILE_BYTES = 200 * MEGABYTE
XML_BYTES = 50 * MEGABYTE
XML_DEPTH = 32
UNPACKED_WORKBOOK_BYTES = 400 * MEGABYTE
SHEETS = 500
ROWS = 2_000_000
COLUMNS = 1000
CELLS = 25_000_000
LINE_CHARACTERS = 100_000
UNIT_CHARACTERS = 80


def check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(
            f"{what} is larger than the limit of {limit // MEGABYTE} MB",
            remedy="Split it into smaller files",
        )


def check_extent(rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, ROWS, "rows"),
        (columns, COLUMNS, "columns"),
        (rows * columns, CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"the table has more than the limit of {limit:,} {what}",
                remedy="Delete stray cells outside the table, or split it into smaller files",
            )
