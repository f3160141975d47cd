import pytest

from workbench import DataWarning, read_dataset


@pytest.mark.parametrize(
    ("cell", "value", "u"),
    [
        ("−1.5", -1.5, None),
        ("– 1.5", -1.5, None),
        ("+.5", 0.5, None),
        ("1.5D-3", 1.5e-3, None),
        ("1,5E+03", 1500, None),
        ("2.5×10⁻²", 0.025, None),
        ("2.5 x 10-2", 0.025, None),
        ("10⁻³", 1e-3, None),
        ("1.234(5)", 1.234, 0.005),
        ("1.234(15)e2", 123.4, 1.5),
        ("12.3(1.5)", 12.3, 1.5),
        ("1.5 ± 0.2", 1.5, 0.2),
        ("(1.5 +/- 0.2)e-3", 1.5e-3, 2e-4),
        ("1.5ᵃ", 1.5, None),
        ("1.5¹", 1.5, None),
        ("1.5*", 1.5, None),
        ("1.5 b", 1.5, None),
        ("1.5[12]", 1.5, None),
        ("1 234.5", 1234.5, None),
        ("1\u202f234,5", 1234.5, None),
        ("1'234.5", 1234.5, None),
        ("1,234.5", 1234.5, None),
        ("1.234,5", 1234.5, None),
        ("0.101 325", 0.101325, None),
        ("1.5 m3/mol", 1.5, None),
    ],
)
def test_spellings(read, rows, cell, value, u):
    assert rows(read(f"T/K\tB/(m3/mol)\n300\t{cell}"), "value", "u_value") == [(value, u)]


@pytest.mark.parametrize(
    "cell",
    [
        "1O.5",
        "1_0",
        "<0.1",
        "(1.5)",
        "1.5-03",
        "1.2.3",
        "12,34.5",
        "1 5",
        "inf",
        "1e999",
        "9.9e99",
        "0x10",
        "1/2",
        "3-May",
        "2020-05-03",
        "1.5k",
        "1.5 cm3/mol",
        "#DIV/0!",
        "=1+1",
        "1.5 - 2.5",
        "15²0",
    ],
)
def test_what_is_no_number_is_refused_with_its_line(refusal, cell):
    error = refusal(f"T/K\tB/(m3/mol)\n290\t1\n300\t{cell}")
    assert error.line == 3
    assert repr(cell) in str(error)


@pytest.mark.parametrize("cell", ["", "-", "—", "n/a", "NaN", "None", "#N/A"])
def test_a_row_with_no_value_is_named(read, cell):
    with pytest.warns(DataWarning, match="line 3: rows with no measured value"):
        assert len(read(f"T/K,B/(m3/mol)\n290,1\n300,{cell}")) == 1


@pytest.mark.parametrize(
    ("body", "values"),
    [
        ("T/K\tpsat/Pa\n300,5\t1,013", [1.013]),
        ("T/K\tpsat/Pa\n300,000\t1,013", [1.013]),
        ("T/K\tpsat/Pa\n300\t1,013\n301\t0,5", [1.013, 0.5]),
        ("T/K;psat/Pa\n300;1,013", [1.013]),
        ("T/K\tpsat/Pa\n300\t1,013\n301\t2,000.5", [1013, 2000.5]),
        ("T/K;psat/Pa\n300;1.013\n301;2.000,5", [1013, 2000.5]),
        ('T/K,psat/Pa\n300.5,"1,013"', [1013]),
        ("# decimal: point\nT/K\tpsat/Pa\n300\t1,013", [1013]),
    ],
)
def test_the_table_settles_what_a_mark_means(read, body, values):
    assert list(read(body).frame["value"]) == values


@pytest.mark.parametrize(
    "body", ["300\t1,013", "300.5\t1,013", "300,5\t1.013", "300\t1,013\n301\t1.25"]
)
def test_a_mark_that_nothing_settles_is_refused(refusal, body):
    assert "--decimal" in str(refusal(f"T/K\tpsat/Pa\n{body}"))


def test_the_decimal_mark_can_be_named(read):
    table = "T/K\tpsat/Pa\n300\t1,013"
    assert read(table, decimal="comma").frame["value"][0] == 1.013
    assert read(table, decimal=".").frame["value"][0] == 1013
    assert read("T/K\tpsat/Pa\n300\t1.013", decimal="comma").frame["value"][0] == 1013


def test_a_named_mark_does_not_override_a_file_that_is_plain(read, workbook):
    assert read("T/K\tpsat/Pa\n300.5\t1.013", decimal="comma").frame["value"][0] == 1.013
    path = workbook(A=[["T/K", "psat/Pa"], [300, 1.013]])
    assert read_dataset(path, decimal="comma").frame["value"][0] == 1.013
