"""The shipped propane and carbon monoxide fits beside published equations, on the same rows.

    python benchmarks/measurements.py

Prints a Markdown table of AAD/%, in sample for the fits. Doubtful rows are left out.
"""

from pathlib import Path

import workbench as wb
from workbench.analysis.deviations import deviations
from workbench.data.reading import read_files

ROOT = Path(__file__).parents[1]
ROWS = {
    "propane": {
        "density": "compared_in == 'rho' and weight > 0",
        "sound speed": "property == 'w' and source == 'Younglove' and phase == 'liquid'",
        "cv": "property == 'cv'",
        "cp": "property == 'cp' and p_Pa > 0",
        "vapor pressure": "property == 'psat' and weight > 0 and 170 <= T_K <= 369",
    },
    "carbon-monoxide": {"density": "compared_in == 'rho' and weight > 0 and rho_mol_m3 > 100"},
}
REFERENCES = {"propane": "coolprop:Propane", "carbon-monoxide": "coolprop:CarbonMonoxide"}


def main():
    print(
        "| Fluid | Property | Rows | This fit | Goodwin | Reference |", "|---" * 6 + "|", sep="\n"
    )
    for fluid, selections in ROWS.items():
        result = wb.fit(ROOT / "fits" / f"{fluid}.yaml")
        models = result.models | {"reference": wb.load_model(REFERENCES[fluid])}
        data = read_files(sorted((ROOT / "datasets" / fluid).glob("*.csv")))
        table = deviations(data, models, superseded=False).query("check != 'doubtful'")
        for label, selection in selections.items():
            sizes = table.query(selection).groupby("model", sort=False)["deviation_pct"]
            cells = [f"{aad:.3f}" for aad in sizes.apply(lambda x: x.abs().mean(skipna=False))]
            print("|", " | ".join([fluid, label, str(sizes.size().max()), *cells]), "|")


if __name__ == "__main__":
    main()
