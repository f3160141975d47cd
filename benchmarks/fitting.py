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
    """An 18-term equation of another fluid, with free exponents, fitted to the same rows."""
    data, own = noisy_data(1, 0.3), wb.load_model(PUBLISHED).eos
    rows = data.frame["property"].isin(["rho", "cv", "du"]).to_numpy()
    equation = own.with_terms(wb.load_model("coolprop:SulfurDioxide").eos.terms)
    free = {name: Freedom() for name in equation.values if name[0] in "nt"}
    objective = Objective(Problem(equation, measurements_of(data, rows), free))

    def ours():
        found = solve(objective.residuals, objective.start, tolerance=1e-6)
        return found.cost, found.evaluations

    def scipy():
        found = least_squares(
            lambda x: np.concatenate(objective.by_group(x)),
            objective.start,
            lambda x: objective.residuals(x)[1],
            x_scale="jac",
            ftol=1e-6,
            max_nfev=2000,
        )
        return 2 * found.cost, found.nfev

    for run in (ours, scipy):
        started = time.process_time()
        cost, evaluations = run()
        seconds = time.process_time() - started
        print(f"{run.__name__:6} cost {cost:.6g}, {evaluations} evaluations, {seconds:.1f} s")


if __name__ == "__main__":
    for count in (5_000, 50_000):
        with ProcessPoolExecutor(1) as fresh:
            print(fresh.submit(whole_fit, count).result())
    with threadpool_limits(1):
        solvers()
