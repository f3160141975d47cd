TABLE = """source,t/°C,p/bar,rho/(kg/m3),cv/(J/mol/K),U(cv)/%,phase,run
=1+1,25,,500,70,2,liquid,a
Müller,30,10,490,,,liquid,b
"""


def saved(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_it_says_how_each_column_is_read(cli, tmp_path):
    result = cli("check", saved(tmp_path, "a.csv", "T (K);P, kPa;uP;run\n300;997,7;1;1"))
    assert result.status == 0
    for words in (
        "1 measurement\n",
        "separated by semicolons",
        "P, kPa: vapor pressure (psat), in kPa",
        "uP: standard uncertainty of P, kPa, in kPa",
        "run: not interpreted",
        "read as the vapor pressure",
    ):
        assert words in result.out


def test_csv_is_in_si_and_reads_back(cli, tmp_path):
    molar = "T/K,rho/(mol/L),u(rho),w/(m/s)\n300,11,0.1,700"
    files = saved(tmp_path, "a.csv", TABLE), saved(tmp_path, "b.csv", molar)
    first = cli("check", *files, "--csv").out
    assert first.splitlines()[1].startswith("cv,'=1+1,298.15,,,500.0,")
    assert cli("check", saved(tmp_path, "c.csv", first), "--csv").out == first


def test_flags_and_patterns(cli, tmp_path):
    saved(tmp_path, "a.txt", "300 1,013")
    saved(tmp_path, "~$a.txt", "a lock file")
    flags = "--columns", "T/K,rho_sat_liq/(kg/m3)", "--molar-mass", "50 g/mol", "--decimal", "point"
    assert ",20260.0,mol/m3," in cli("check", tmp_path / "*.txt", "--csv", *flags).out
    assert "no file matches" in cli("check", tmp_path / "*.xls").err


def test_a_bad_file_does_not_hide_the_others(cli, tmp_path):
    bad, good = (
        saved(tmp_path, "a.csv", "T/K,psat/Pa\n300,x"),
        saved(tmp_path, "b.csv", "T/K,psat/Pa\n300,1"),
    )
    result = cli("check", bad, good)
    assert (result.status, "1 measurement" in result.out) == (2, True)
    assert result.err.startswith(f"error: {bad}, line 2: 'x' under 'psat/Pa' is not a number")
