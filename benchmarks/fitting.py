"""The engine: its growth with the number of rows, and its solver beside SciPy's.

python benchmarks/fitting.py
"""

import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from carbon_dioxide import MIX, PUBLISHED, noisy_data, refit_study
from scipy.optimize import least_squares
from threadpoolctl import threadpool_limits

import workbench as wb
from workbench.fitting.measurements import measurements_of
from workbench.fitting.objective import Objective
from workbench.fitting.problem import Freedom, Problem
from workbench.fitting.solver import solve


def whole_fit(rows):
    """In a fresh process, for its peak memory."""
    import resource

    study = refit_study(noisy_data(1, rows / sum(entry[2] for entry in MIX)))
    started = time.process_time()
    result = wb.fit(study, jobs=1)
    seconds, step = time.process_time() - started, result.steps.loc["eos"]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{step.n_points} rows: {seconds:.1f} s, {megabytes:.0f} MB, {step.message}"


def solvers():
    """Another fluid's equation, with free exponents, fitted to the same rows."""
    data, own = noisy_data(1, 0.3), wb.load_model(PUBLISHED).eos
    rows = data.frame["property"].isin(["rho", "cv", "du"]).to_numpy()
    equation = own.with_terms(wb.load_model("coolprop:SulfurDioxide").eos.terms)
    free = {name: Freedom() for name in equation.values if name[0] in "nt"}
    objective = Objective(Problem(equation, measurements_of(data, rows), free))

    def scipy(residuals):
        least_squares(
            lambda x: residuals(x)[0],
            objective.start,
            lambda x: objective.residuals(x)[1],
            x_scale="jac",
            ftol=1e-12,
            max_nfev=400,
        )

    def ours(residuals):
        solve(residuals, objective.start, max_evaluations=400)

    print("Lowest sum of squares after 25, 50, 100, 200 and 400 evaluations")
    for run in (scipy, ours):
        costs = []

        def noted(x, costs=costs):
            found = objective.residuals(x)
            costs.append(found[2])
            return found

        run(noted)
        print(
            f"  {run.__name__:6}",
            *(f"{np.nanmin(costs[:n]):9.0f}" for n in (25, 50, 100, 200, 400)),
        )


if __name__ == "__main__":
    for count in (5_000, 50_000):
        with ProcessPoolExecutor(1) as fresh:
            print(fresh.submit(whole_fit, count).result())
    with threadpool_limits(1):
        solvers()
