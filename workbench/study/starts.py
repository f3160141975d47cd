"""The equation from which a step starts: its form, its options, and another model's values."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, get_args

from workbench.core.errors import InputError, suggest, under
from workbench.models.equation import Context, Equation
from workbench.models.forms import all_forms, form_named
from workbench.models.helmholtz.equation import Helmholtz
from workbench.models.model import Model
from workbench.study.inputs import Inputs
from workbench.study.parameters import kind_of
from workbench.study.step_schema import Step

USUAL_STEPS = {
    "cp0": "ideal_gas",
    "pmelt": "melting",
    "psub": "sublimation",
    "psat": "vapor_pressure",
    "rho_sat_liq": "liquid_density",
    "rho_sat_vap": "vapor_density",
    "B": "second_virial",
    "C": "third_virial",
}
_SAME_FLUID = 2e-3  # relative difference of molar masses and of critical temperatures


@dataclass(frozen=True)
class Start:
    form: type[Equation]
    options: Any
    values: dict[str, float]  # of the model named by ``start``
    published: bool  # whether that model is of this fluid

    def equation(self, context: Context) -> Equation:
        start = self.form(context, self.options)
        return start.with_values({k: x for k, x in self.values.items() if k in start.values})


def start_of(name: str, step: Step, inputs: Inputs) -> Start:
    own = dict(step.model_extra or {})
    stored: dict[str, Any] = {}
    origin, same = None, False
    if step.start is not None:
        with under("start"):
            model = inputs.model(step.start)
        origin, same = _counterpart(name, step, model), _same_fluid(model, inputs)
        stored = origin.to_dict()["options"]
    form = _form(step, origin)
    for key in own:
        if key not in form.Options.model_fields:
            valid = [*Step.model_fields, *form.Options.model_fields]
            raise InputError(f"unknown key {key!r}", remedy=suggest(key, valid), key=(key,))
    _refuse_idle_keys(step, form)
    values = dict(origin.values) if origin else {}
    if form is Helmholtz:
        stored, values = _residual_part(stored, own, same), {}
    elif "property" in form.Options.model_fields and "property" not in {**stored, **own}:
        own |= _property_by_name(name, form)
    options = inputs.document.validated(form.Options, stored | own, inputs.fluid.molar_mass)
    return Start(form, options, values, published=same)


def _form(step: Step, origin: Equation | None) -> type[Equation]:
    name = step.form or (origin.form if origin else None)
    if name is None:
        for key in get_close_matches("form", step.model_extra or {}, n=1):
            raise InputError(f"unknown key {key!r}", remedy="Did you mean 'form'?", key=(key,))
        remedy = f"Add 'form:' with one of {', '.join(all_forms())}"
        raise InputError("the step names no form", remedy=remedy)
    with under("form"):
        return form_named(name)


def _refuse_idle_keys(step: Step, form: type[Equation]) -> None:
    """A key that would have no effect is a misunderstanding."""
    helmholtz, own = form is Helmholtz, step.model_extra or {}
    idle: list[tuple[str, ...]] = [
        (key,) for key in ("prior", "physical") if key in step.model_fields_set
    ]
    idle += [("search", "limits")] if step.search and step.search.limits else []
    if idle and not helmholtz:
        raise InputError("only the helmholtz form has this key", remedy="Remove it", key=idle[0])
    unstated = helmholtz and not (own.get("terms") or step.start)
    if not (step.search or (unstated and "search" not in step.model_fields_set)):
        return
    ideal = ("c", "v") if helmholtz else ("c",)
    idle = [(key,) for key in ("exponents", "terms") if key in own and not helmholtz]
    idle += [
        ("parameters", k) for k in step.parameters if k[-1:].isdigit() and kind_of(k) not in ideal
    ]
    if idle:
        remedy = "Remove it, or give the terms and no search"
        raise InputError("the search chooses the terms", remedy=remedy, key=idle[0])


def _counterpart(name: str, step: Step, model: Model) -> Equation:
    """The model's step of this name, or else its only equation of this form."""
    alike = {k: e for k, e in model.equations.items() if step.form in (None, e.form)}
    if name in alike or len(alike) == 1:
        return alike.get(name) or next(iter(alike.values()))
    raise InputError(
        f"{step.start} has no {step.form or 'such'} step {name!r}",
        remedy="Its steps are " + ", ".join(f"{k} ({e.form})" for k, e in model.equations.items()),
        key=("start",),
    )


def _same_fluid(model: Model, inputs: Inputs) -> bool:
    pairs = ((getattr(f, x) for f in (model.fluid, inputs.fluid)) for x in ("molar_mass", "Tc"))
    return all(abs(a / b - 1) < _SAME_FLUID for a, b in pairs if a and b)


def _residual_part(stored: dict[str, Any], own: dict[str, Any], same_fluid: bool) -> dict[str, Any]:
    """A Helmholtz equation's values stand in its options. Another fluid lends only its terms."""
    if isinstance(own.get("terms"), int):
        remedy = f"For the number of terms, write 'search: {{terms: {own['terms']}}}'"
        raise InputError("these are the terms themselves", remedy=remedy, key=("terms",))
    return stored if same_fluid else {key: x for key, x in stored.items() if key == "terms"}


def _property_by_name(step: str, form: type[Equation]) -> dict[str, str]:
    choices = get_args(form.Options.model_fields["property"].annotation)
    plain = step.replace("vapour", "vapor")
    for name, usual in USUAL_STEPS.items():
        if (usual in plain or plain == name) and (name in choices or not choices):
            return {"property": name}
    return {}
