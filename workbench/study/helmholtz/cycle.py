"""The way from a generic form to a finished equation."""

from workbench.core.errors import InputError
from workbench.fitting.stepwise import Subset
from workbench.models.helmholtz.equation import Helmholtz
from workbench.study.helmholtz.corresponding import Estimate
from workbench.study.helmholtz.fitter import ROUGH, Fitter, helmholtz_of, kind_of
from workbench.study.helmholtz.selection import Linearisation, TermSearch
from workbench.study.job import Job, Outcome
from workbench.study.step_schema import Search
from workbench.study.validity import inliers


def fit_helmholtz(job: Job, estimate: Estimate) -> Outcome:
    step, start = job.step, helmholtz_of(job.problem)
    started = any(term.n for term in start.terms)
    short, fitter = _short_equation(job, estimate)
    sizes = []
    if step.search:
        search = TermSearch(job, fitter, step.search)
        equation, sizes = (
            helmholtz_of(search.run(start if started else short, started)),
            search.sizes,
        )
    else:
        problem = fitter.problem(start if started else short)
        if not started:
            around = Linearisation.of(problem, start.terms, Search(), len(start.terms))
            problem = problem.but(equation=_with_coefficients(start, around))
        equation = helmholtz_of(fitter.fit(problem, progress=job.progress, **ROUGH))
    found = fitter.fit(fitter.problem(equation), shapes=True, rounds=3, progress=job.progress)
    return Outcome(found, _notes(job, estimate), sizes)


def _short_equation(job: Job, estimate: Estimate) -> tuple[Helmholtz, Fitter]:
    """The generalised equation adjusted to the data; and a Fitter that it guides."""
    generic = helmholtz_of(job.problem).with_terms(estimate.terms())
    needed = len(generic.terms)
    if job.step.search and job.problem.n_points < needed:
        raise InputError(
            f"there are fewer data ({job.problem.n_points}) than free parameters ({needed} or more)",
            remedy="Add data",
        )
    job.progress("fitting the generic form")
    others = {k: rule for k, rule in job.step.parameters.items() if _of_no_term(k)}
    step = job.step.model_copy(update={"prior": 1.0, "physical": True, "parameters": others})
    free = {name: freedom for name, freedom in job.problem.free.items() if _of_no_term(name)}
    given = job.problem.but(
        free=free,
        equalities=("critical_point",),
        penalties=(),
        reweight=True,
        plain=False,
        method=None,
    )
    fitter, short, rows = Fitter(given, step), generic, job.problem.measured
    for loss in ("soft_l1", "cauchy", "cauchy"):
        fitter = fitter.guided_by(generic, rows)
        found = fitter.fit(fitter.problem(short), loss=loss, **ROUGH)
        short, rows = helmholtz_of(found), inliers(found)
    return short, Fitter(job.problem, job.step, fitter.guide).guided_by(short, rows)


def _of_no_term(pattern: str) -> bool:
    return kind_of(pattern.rstrip("*")) in ("c", "v", "Tc", "rhoc", "pc")


def _with_coefficients(start: Helmholtz, around: Linearisation) -> Helmholtz:
    subset = Subset.of(around.linear.regression())
    found = dict(zip(subset.columns, subset.coefficients.tolist(), strict=True))
    fitted = {shape: found.get(i, 0.0) for i, shape in enumerate(around.candidates)}
    terms = [term.model_copy(update={"n": fitted.pop(term, 0.0)}) for term in start.terms]
    return helmholtz_of(around.problem).with_terms(terms)


def _notes(job: Job, estimate: Estimate) -> list[str]:
    step, fluid, notes = job.step, job.problem.equation.fluid, []
    if step.prior:
        notes.append(
            "Where there are no data, the equation rests on corresponding states (Xiang and Deiters "
            f"2008, acentric factor {estimate.acentric:.3f}), adjusted to the data."
        )
    if step.physical:
        notes.append("One-sided penalties keep it stable, with one critical point.")
    if unknown := [name for name in ("pc", "rhoc") if getattr(fluid, name) is None]:
        notes.append(f"The study gives no {' or '.join(unknown)}; the fit estimates it.")
    if "ideal" in (step.model_extra or {}) and "c0" in job.problem.free:
        notes.append(
            "The ideal-gas heat capacity is fitted with the rest. Beyond the temperatures of the "
            "heat capacities and sound speeds it is an extrapolation."
        )
    return notes
