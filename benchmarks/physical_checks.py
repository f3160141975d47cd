"""How the physical checks judge CoolProp's reference equations, and how long they take."""

import re
import time

import pandas as pd
from CoolProp import CoolProp

import workbench as wb
from workbench.analysis.checks import physical_checks

RECENT = 2010


def main() -> None:
    rows, seconds = [], []
    for name in CoolProp.get_global_param_string("FluidsList").split(","):
        if CoolProp.get_fluid_param_string(name, "pure") != "true":
            continue
        year = re.findall(r"(?:19|20)\d\d", CoolProp.get_fluid_param_string(name, "BibTeX-EOS"))
        recent = bool(year) and int(year[0]) >= RECENT
        model = wb.load_model(f"coolprop:{name}")
        start = time.process_time()
        checks = physical_checks(model)
        seconds.append(time.process_time() - start)
        rows += [(name, recent, check.name, check.verdict == "pass") for check in checks]
    frame = pd.DataFrame(rows, columns=["fluid", "recent", "check", "passes"])
    for label, part in (("All", frame), (f"Published from {RECENT}", frame[frame["recent"]])):
        print(f"{label}: {part['fluid'].nunique()} equations, of which pass")
        print(part.groupby("check", sort=False)["passes"].sum().to_string(header=False), "\n")
    print(f"Median time for all checks of one equation: {pd.Series(seconds).median():.2f} s")


if __name__ == "__main__":
    main()
