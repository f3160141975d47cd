"""Time and peak memory of reading a million rows, beside pandas.read_csv.

    python benchmarks/reading.py [ROWS]

Each reading is a process of its own, so that its peak is its own. pandas is told the separator and
the decimal mark, and converts no units. Needs Linux or macOS.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from workbench import read_dataset

DIALECTS = {
    "commas": {"sep": ","},
    "semicolons, decimal commas": {"sep": ";", "decimal": ","},
    "spaces": {"sep": " "},
}


def write(path, rows, dialect):
    rng = np.random.default_rng(0)
    table = {
        "source": np.char.add("Laboratory-", rng.integers(0, 40, rows).astype(str)),
        "T/K": rng.uniform(100, 600, rows).round(3),
        "p/MPa": rng.uniform(0.1, 100, rows).round(4),
        "rho/(kg/m3)": rng.uniform(1, 700, rows).round(3),
        "u(rho)/%": 0.05,
        "weight": 1,
        "phase": rng.choice(["liquid", "vapor"], rows),
    }
    pd.DataFrame(table).to_csv(path, index=False, **DIALECTS[dialect])


def measure(reader, path, dialect):
    start = time.process_time()
    if reader == "pandas":
        total = pd.read_csv(path, **DIALECTS[dialect])["T/K"].sum()
    else:
        total = read_dataset(path, molar_mass=0.0441).frame["T"].sum()
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), total)


def apart(*arguments):
    command = [sys.executable, __file__, *map(str, arguments)]
    return [float(x) for x in subprocess.check_output(command, text=True).split()]


def main(rows=1_000_000):
    print(f"{int(rows):,} rows of 7 columns; processor time and peak memory of the process")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for dialect in DIALECTS:
            apart("write", path, rows, dialect)
            ours, theirs = (apart("read", x, path, dialect) for x in ("workbench", "pandas"))
            assert np.isclose(ours[2], theirs[2], rtol=1e-12)
            print(
                f"  {dialect:28} read_dataset {ours[0]:5.1f} s {ours[1]:4.0f} MB"
                f"   pandas.read_csv {theirs[0]:4.1f} s {theirs[1]:4.0f} MB"
            )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write", path, rows, dialect]:
            write(path, int(rows), dialect)
        case ["read", *arguments]:
            measure(*arguments)
        case arguments:
            main(*arguments)
