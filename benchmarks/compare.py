"""The time of ``workbench compare`` on 5,000 and on 50,000 points, on one thread.

    python benchmarks/compare.py

The data are synthetic: carbon dioxide from 170 sources, with noise and 1 % typing errors. Times
are processor times. The peer is a loop over CoolProp, which gives the deviations and nothing else.
"""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

import subprocess  # noqa: E402
import sys  # noqa: E402
import tempfile  # noqa: E402
import time  # noqa: E402
from pathlib import Path  # noqa: E402

import CoolProp  # noqa: E402
import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402

import workbench as wb  # noqa: E402
from workbench.analysis.deviations import deviations  # noqa: E402
from workbench.analysis.sources import compare_sources  # noqa: E402

MODEL = "carbon-dioxide-span-wagner-1996"
SIZES = (5_000, 50_000)
SOURCES = 170
SHARES = {"rho": 0.7, "w": 0.2, "psat": 0.1}
UNITS = {"rho": "mol/m3", "w": "m/s", "psat": "Pa"}
WHOLE_COMMAND = """
import sys, time
from workbench.cli.app import main
try:
    main(sys.argv[1:])
finally:
    print(time.process_time())
"""


def synthetic(model, count):
    """The rows, and which of them are mistyped."""
    rng = np.random.default_rng(0)
    source = np.sort(rng.integers(SOURCES, size=count))
    name = rng.choice(list(SHARES), SOURCES, p=list(SHARES.values()))[source]
    T = rng.uniform(235, 400, SOURCES)[source] + rng.uniform(0, 100, count)
    T = np.where(name == "psat", rng.uniform(220, 300, count), T)
    p = np.where(name == "psat", np.nan, 10 ** rng.uniform(5.5, 7.7, count))
    value = np.empty(count)
    for key in SHARES:
        value[name == key] = model.value(key, T[name == key], p=p[name == key])
    mistyped = rng.random(count) < 0.01
    value *= 1 + rng.normal(0, 3e-4, SOURCES)[source] + rng.normal(0, 3e-4, count) + 0.05 * mistyped
    rows = {"source": [f"Source {i}" for i in source], "property": name, "T/K": T, "p/Pa": p}
    return pd.DataFrame(rows | {"value": value, "unit": pd.Series(name).map(UNITS)}), mistyped


def coolprop_loop(rows):
    state, values = CoolProp.AbstractState("HEOS", "CO2"), []
    getters = {"rho": state.rhomolar, "w": state.speed_sound, "psat": state.p}
    for name, T, p in rows[["property", "T/K", "p/Pa"]].to_numpy():
        state.update(*((CoolProp.QT_INPUTS, 0) if name == "psat" else (CoolProp.PT_INPUTS, p)), T)
        values.append(getters[name]())
    return values


def timed(function, *arguments, **keys):
    start = time.process_time()
    result = function(*arguments, **keys)
    return time.process_time() - start, result


def whole_command(rows):
    """In a fresh process: imports, reading, the comparison, the page, figures and tables."""
    with tempfile.TemporaryDirectory() as folder:
        rows.to_csv(Path(folder, "data.csv"), index=False)
        command = [sys.executable, "-c", WHOLE_COMMAND, "compare", "data.csv", "--model", MODEL]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return float(done.stdout.split()[-1])


def measure(model, count):
    rows, mistyped = synthetic(model, count)
    data, models = wb.read_dataset(rows), {MODEL: model}
    calculating, table = timed(deviations, data, models, superseded=False)
    judging, found = timed(compare_sources, data, models, table)
    flagged = np.isin(np.arange(count), found.flags["row"])
    return {
        "deviations / s": calculating,
        "loop over CoolProp / s": timed(coolprop_loop, rows)[0],
        "source comparison / s": judging,
        "whole command / s": whole_command(rows),
        "mistyped rows flagged / %": 100 * flagged[mistyped].mean(),
        "clean rows flagged / %": 100 * flagged[~mistyped].mean(),
    }


def main():
    model = wb.load_model(MODEL)
    table = pd.DataFrame({f"{count:,} points": measure(model, count) for count in SIZES})
    ratio = table.iloc[:, 1] / table.iloc[:, 0]
    table["ratio"] = ratio.where(table.index.str.endswith("/ s"))
    print(table.to_string(float_format="{:.2f}".format, na_rep=""))


if __name__ == "__main__":
    main()
