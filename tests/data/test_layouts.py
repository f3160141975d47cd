"""One small table, laid out and saved in the ways that papers, programs and people have."""

import pytest

from workbench import DataWarning

pytestmark = pytest.mark.filterwarnings("error")

EXPECTED = [("rho", 300.0, 1e6, 489.5), ("rho", 310.0, 2e6, 475.2)]
HEADER, BODY = "T/K,p/MPa,rho/(kg/m3)\n", "300,1,489.5\n310,2,475.2\n"
LAYOUTS = {
    "title and blank rows": f'Table 2. Density, in kg/m3\n,,\n\n{HEADER}\n{BODY},,\n"a Run 1, 2"',
    "units row": f"T,p,Density\n(K),[MPa],kg/m3\n{BODY}",
    "units said twice": f"{HEADER}K,MPa,kg/m3\n{BODY}",
    "names, symbols, units": f"Temperature,Pressure,Density\nT,p,ρ\nK,MPa,kg/m3\n{BODY}",
    "commented header": "# T/K p/MPa rho/(kg/m3)\n3.0e+02 1.0e+00 489.5\n310 2 475.2",
    "commented units": f"T,p,rho\n# K,MPa,kg/m3\n{BODY}",
    "header again after a page": f"{HEADER}300,1,489.5\n{HEADER}310,2,475.2",
    "second table in other units": f"{HEADER}300,1,489.5\nt/°C,p/bar,d/(g/cm3)\n36.85,20,0.4752",
    "comment with a quote": f'# 5" cell, run 1, 2\n{HEADER}{BODY}#320,3,400',
    "comment saved by Excel": f'"# cell A, run 1",,\n{HEADER}{BODY}',
    "wrapped heading": f'"Temperature\n(K)",p/MPa,rho/(kg/m3)\n{BODY}',
    "sep line": "sep=;\nT, K;P, MPa;rho, kg/m3\n300;1;489,5\n310;2;475,2",
    "trailing separators": "T/K,p/MPa,rho/(kg/m3),\n300,1,489.5,\n310,2,475.2",
    "index column": ",T/K,p/MPa,rho/(kg/m3)\n0,300,1,489.5\n1,310,2,475.2",
    "spaces after commas": 'T/K, p/MPa, "rho/(kg/m3)"\n300 , 1, "489.5"\n310, 2, 475.2',
    "units in the cells": "T,p,density\n300 K,1 MPa,489.5 kg/m3\n310 K,2 MPa,475.2 kg/m3",
    "pasted from a PDF": "T (K) p (MPa) ρ/kg m−3\n300.00 1.000 489.5\n310.00 2.000 475.2",
    "spaces and decimal commas": "T/K p/kPa rho/(kg/m3)\n300,00 1000,0 489,5\n310,00 2000,0 475,2",
    "Fortran": "  T(K)   P(MPA)  RHO(KG/M3)\n 0.3D+03 0.1D+01 0.4895D+03\n .31D3 2. 475.2\n\x1a",
    "many headings": "T/K p/MPa rho/(kg/m3) u(rho)/% weight\n300 1 489.5 1 1\n310 2 475.2 1 1",
    "ruled": "T    p    rho\nK    MPa  kg/m3\n---  ---  -----\n300  1    489.5\n310  2    475.2",
    "tabs to align": "T/K\t\tp/MPa\trho/(kg/m3)\n300.000000\t1\t\t489.5\n310\t\t2\t\t475.2",
    "tabs and spaces": "T/K\tp/MPa\trho/(kg/m3)\n300\t1\t489.5\n310  2  475.2",
    "Markdown": "| T/K | p/MPa | rho/(kg/m3) |\n|---|--:|---|\n| 300 | 1 | 489.5 |\n|310|2|475.2|",
    "LaTeX": "\\toprule\n$T$/K & $p$/MPa & $\\rho$/(kg\\,m$^{-3}$) \\\\\n300 & 1 & 489.5 \\\\\n"
    "310 & 2 & $475.2$ \\\\ \\hline",
    "isotherms as sections": "p/MPa,rho/(kg/m3)\nT = 300 K\n1,489.5\nT/K = 310,\n2,475.2",
    "isotherms side by side": "p/MPa\tρ/(kg/m3)\tp/MPa\tρ/(kg/m3)\nT = 300 K\t\tt = 36.85 °C\n"
    "1\t489.5\t2\t475.2\nᵃStandard uncertainties u are u(T) = 0.01 K, u(p) = 0.005 MPa.",
    "isobars in comments": "T/K rho/(kg/m3)\n# p = 1 MPa\n300 489.5\n# p: 20 bar\n310 475.2",
    "T in two units": "t/°C,T/K,p/MPa,rho/(kg/m3)\n26.85,300.000,1,489.5\n37,310.000,2,475.2",
    "long": "property,T/K,p/MPa,value,unit\ndensity,300,1,489.5,kg/m3\nrho,310,2,0.4752,g/cm3",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(read, rows, name):
    assert rows(read(LAYOUTS[name].encode())) == EXPECTED


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(("utf-8-sig", "Müller"), ("utf-16", "Müller"), ("utf-16-be", "Müller")),
        *(("utf-32", "Müller"), ("cp1252", "Müller"), ("mac_roman", "Müller")),
        *(
            ("cp850", "Müller"),
            ("cp1251", "Варгафтик"),
            ("cp932", "渡部こういち"),
            ("cp949", "Kim"),
        ),
    ],
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encoding(read, rows, encoding, name, line_end):
    text = f"source;t/°C;psat/bar\n{name};20;8,36\n".replace("\n", line_end)
    assert rows(read(text.encode(encoding)), "source", "T", "line") == [(name, 293.15, 2)]


def test_a_stray_byte_and_a_decomposed_accent(read, rows):
    text = "source,t/°C,psat/bar\nMu\u0308ller,20,8\n".encode() + "Müller,30,9".encode("cp1252")
    assert rows(read(text), "source", "T") == [("Müller", 293.15), ("Müller", 303.15)]


def test_names_with_spaces_and_empty_cells_in_a_table_of_spaces(read, rows):
    data = read("""
        source            T/K     p/MPa   w/(m/s)  phase
        Smith and Jones   300.0   1.0     700.1    compressed liquid
        Lee 1999          310.0           650.2    saturated liquid
        Ho                320.0   5.0     680      liquid
    """)
    assert rows(data, "source", "T", "p", "value", "phase") == [
        ("Smith and Jones", 300, 1e6, 700.1, "liquid"),
        ("Lee 1999", 310, None, 650.2, "saturated liquid"),
        ("Ho", 320, 5e6, 680, "liquid"),
    ]


def test_a_year_belongs_to_the_name_before_it(read, rows):
    data = read("source T/K psat/Pa\nde Wit 1999 300 1 # again\nLee 310 2")
    assert rows(data, "source", "T") == [("de Wit 1999", 300), ("Lee", 310)]


def test_a_pressure_in_the_title(read, rows):
    data = read("Toluene at 0.1 MPa\nT/K,ρ/(g·cm–3),u/(m·s–1)\n293.15,0.86686,1326.1")
    assert rows(data) == [("rho", 293.15, 1e5, 866.86), ("w", 293.15, 1e5, 1326.1)]
    assert any("p/Pa = 100000 is taken from the text" in note for note in data.notes)


def test_phases_and_sources_as_sections(read, rows):
    data = read("T/K,rho/(mol/L)\n# source: A\nSaturated liquid\n300,11\nSat. vapour\n300,0.5")
    assert rows(data, "property", "source") == [("rho_sat_liq", "A"), ("rho_sat_vap", "A")]


@pytest.mark.parametrize(
    ("body", "line", "message"),
    [
        (f"{HEADER}300,1,5,489,5", 2, "more cells"),
        (f"{HEADER}{BODY}320,460", 4, "2 cells under 3 headings"),
        ("T/K p/MPa rho/(kg/m3)\n300 1 489.5\n310 475.2", 3, "2 cells under 3 headings"),
        (f"{HEADER}{BODY}320;3;460", 4, "neither a row of data"),
        (f"{HEADER}300,1,489\n°C,bar,kg/m3\n25,20,495", 3, "neither a row of data"),
        (f"{HEADER}°C,MPa,kg/m3\n{BODY}", 2, "neither a row of data"),
        (f"{HEADER}300,1,489\n,2,492", 3, "no temperature"),
        ('source,T/K,psat/kPa\nSmith,300,997\n",310,1272\n",320,1600', 3, "quotation mark"),
        ('T/K,psat/kPa,note\n300,997,"new cell\n310,1272,', 2, "quotation mark"),
        ("T/K,p/MPa,rho/(kg/m3),rho/(kg/m3)\n300,1,489.5,489.4", 1, "different values"),
        ("T/K,psat/kPa,weight,Weight\n300,997,1,2", 1, "two columns"),
        ("T = 300 K or T = 310 K\np/MPa,rho/(kg/m3)\n1,489", 1, "more than one T"),
        ("T/K,300,310\npsat/kPa,997,1272", 1, "Transpose"),
        (BODY, 1, "no header"),
        (HEADER, 1, "no row of numbers"),
        ("", None, "no data"),
    ],
)
def test_what_could_be_misread_is_refused(refusal, body, line, message):
    error = refusal(body)
    assert (error.line, error.file.endswith("data.csv")) == (line, True)
    assert message in str(error)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (f"{HEADER}300,1,489\nafter cleaning the cell\n310,2,475", "line 3: text among the rows"),
        (f"{HEADER}300,1,489\nabc,def,ghi", "line 3: text among the rows"),
        ("source,T/K,psat/kPa\nA,300,997\nB,310,1272\nTotal,610,2269", "line 4: totals and means"),
        (f"290,1,500\n{HEADER}{BODY}", "line 1: numbers above the header"),
        ("T/K,psat/kPa,u(p)/kPa\n300,997,1\n310,1272", "line 3: short rows"),
        ("T/K,psat/kPa,\n300,997,5", "column 3 has no heading"),
    ],
)
def test_nothing_is_passed_over_in_silence(read, body, message):
    with pytest.warns(DataWarning, match=message):
        read(body)


@pytest.mark.parametrize("columns", ["T/K,-,B/(cm3/mol),u(B)", ["T/K", None, "B, cm3/mol", "u(B)"]])
@pytest.mark.parametrize("header", ["", "a b c d\n"])
def test_columns_named_by_position(read, rows, columns, header):
    data = read(f"{header}273.15 7 -53.9 1.0", columns=columns)
    assert rows(data, "T", "value", "u_value") == [(273.15, -53.9e-6, 1e-6)]


def test_columns_named_by_heading(read, refusal, rows):
    table = "P_SI T_SI rho_SI T/°C\n1e6 300 489.5 1\n2e6 310 475.2 2"
    assert rows(read(table, columns="P_SI=p/Pa,T_SI=T/K,rho_SI=rho/(kg/m3)")) == EXPECTED
    misspelt = refusal(table, columns={"P_SI": "p/Pa", "T_SI": "T/K", "Rho": "rho/(kg/m3)"})
    assert "Did you mean 'rho_SI'?" in str(misspelt)
    assert "more cells" in str(refusal("300,1,5", columns="T/K,psat/MPa"))
