import textwrap

import openpyxl
import pytest

from workbench import InputError, read_dataset


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def write(content, name="data.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        text = isinstance(content, str)
        path.write_bytes(textwrap.dedent(content).lstrip("\n").encode() if text else content)
        return path

    return write


@pytest.fixture
def read(save):
    return lambda content, **keys: read_dataset(save(content), **keys)


@pytest.fixture
def refusal(read):
    """The error with which a file is refused."""

    def refused(content, **keys):
        with pytest.raises(InputError) as caught:
            read(content, **keys)
        return caught.value

    return refused


@pytest.fixture
def rows():
    """A Dataset's rows as tuples of the columns named, with None for NaN."""

    def of(dataset, *columns):
        frame = dataset.frame[list(columns or ("property", "T", "p", "value"))]
        return [
            tuple(None if x != x else float(f"{x:.9g}") if isinstance(x, float) else x for x in row)
            for row in frame.itertuples(index=False)
        ]

    return of


@pytest.fixture
def workbook(tmp_path):
    """Save sheets, given by name as lists of rows. ``change`` may alter the workbook first."""

    def write(change=lambda book: None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, content in sheets.items():
            sheet = book.create_sheet(name)
            for row in content:
                sheet.append(row)
        change(book)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write
