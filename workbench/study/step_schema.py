"""The keys of one step of a study."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, NonNegativeInt, model_validator

from workbench.core.errors import InputError
from workbench.core.settings import Settings
from workbench.data.amounts import Amount
from workbench.data.quantities import Density, OneOrMore, Pressure, Temperature
from workbench.data.rules import Rule as RowRule
from workbench.data.selection import PropertyName
from workbench.data.weighting import Weighting
from workbench.fitting.lmfit_search import Method
from workbench.fitting.losses import Loss


class ParameterRule(Settings):
    value: float | None = None
    vary: bool | None = None
    min: float | None = None
    max: float | None = None
    expr: str | None = None
    """Ties it to other parameters, such as ``1 - a1 - a2``."""
    pull: float | None = Field(default=None, gt=0)
    """Moving this far from its starting value costs as much as one standard uncertainty."""

    @model_validator(mode="after")
    def _tied_or_free(self) -> "ParameterRule":
        if self.expr is not None and len(self.model_dump(exclude_none=True)) > 1:
            raise InputError("a tied parameter takes no other key", remedy="Keep expr alone")
        return self


def _as_rule(given: Any) -> Any:
    if given in ("free", "held"):
        return {"vary": given == "free"}
    if isinstance(given, str | bool):
        raise InputError(f"{given!r} cannot be used", remedy="Write free, held, or a number")
    return {"value": given} if isinstance(given, int | float) else given


Rule = Annotated[
    ParameterRule,
    BeforeValidator(
        _as_rule, json_schema_input_type=ParameterRule | float | Literal["free", "held"]
    ),
]


class Path(Settings):
    """A state, or evenly spaced states between the two ends given for one of T, p and rho."""

    property: PropertyName
    T: OneOrMore[Temperature] = Field(min_length=1, max_length=2)
    p: OneOrMore[Pressure] = Field(default=[], max_length=2)
    rho: OneOrMore[Density] = Field(default=[], max_length=2)
    phase: Literal["", "liquid", "vapor", "saturated liquid", "saturated vapor"] = ""
    points: int = Field(default=20, ge=2, le=2000)

    @model_validator(mode="after")
    def _not_overdetermined(self) -> "Path":
        if self.p and self.rho:
            raise InputError("T with either p or rho fixes a state", remedy="Remove one of them")
        return self


class Constraint(Path):
    """Exact with ``value``; a one-sided penalty with ``min`` or ``max``."""

    derivative: Literal[0, 1, 2] = 0
    """The property itself, its slope or its curvature: along the path, or else by T."""
    value: str | None = None
    min: str | None = None
    max: str | None = None
    weight: float = Field(default=1.0, gt=0)
    """Of a penalty."""

    @model_validator(mode="after")
    def _one_kind(self) -> "Constraint":
        if (self.value is None) == (self.min is None and self.max is None):
            raise InputError("a constraint has either a value, or a min or max", remedy="Give one")
        return self


class Artificial(Path):
    """Points that guide the fit, with values from one of ``value``, ``step`` and ``model``."""

    value: str | None = None
    step: str | None = None
    model: str | None = None
    uncertainty: Amount
    """With a unit, or in %."""

    @model_validator(mode="after")
    def _one_origin(self) -> "Artificial":
        if [self.value, self.step, self.model].count(None) != 2:
            raise InputError("these points need one of value, step and model", remedy="Give one")
        return self


Family = Literal["polynomial", "exponential", "gaussian", "nonanalytic"]


def _as_range(given: Any) -> Any:
    return (1, given) if isinstance(given, int) else given


class Search(Settings):
    """Choose the terms from a bank."""

    terms: (
        Annotated[
            tuple[Annotated[int, Field(ge=1)], Annotated[int, Field(ge=1, le=100)]],
            BeforeValidator(_as_range, json_schema_input_type=int | tuple[int, int]),
        ]
        | None
    ) = None
    """At most so many, or [fewest, most]. Held-out error decides within that."""
    bank: str | list[float] | list[dict[str, OneOrMore[float]]] | None = None
    """A built-in bank's name; or exponents; or grids of terms, such as {d: [1, 2], t: [1, 2]}."""
    limits: dict[Family, NonNegativeInt] = {}
    """The most terms of a family."""
    effort: float = Field(default=1.0, gt=0, le=100)
    """Scales the number of mutations, and so the time."""

    @model_validator(mode="after")
    def _ordered(self) -> "Search":
        if self.terms and self.terms[0] > self.terms[1]:
            raise InputError(
                "the range runs backward", remedy="Give [fewest, most]", key=("terms",)
            )
        return self


def _as_search(given: Any) -> Any:
    return {True: {}, False: None}[given] if isinstance(given, bool) else given


class Step(Settings):
    """One equation, and how it is fitted. The form's own keys stand beside these."""

    model_config = ConfigDict(extra="allow")

    form: str | None = None
    """See ``workbench models``."""
    start: str | None = None
    """A model whose equation of the same step name gives the shape and the starting values."""
    hold: bool = False
    """Evaluate the equation without fitting it."""
    rows: OneOrMore[RowRule] = []
    """By default, every row of a property that the equation gives."""
    weights: OneOrMore[Weighting] = []
    weighting: Literal["uncertainty", "plain"] = "uncertainty"
    """With plain, the form's own residual is multiplied by the weight and divided by nothing."""
    weight_exponent: float = Field(default=1.0, ge=0)
    """0.5 where the weights are meant for the squared residuals."""
    loss: Loss = "linear"
    reweight: bool = False
    """Adapt each source's uncertainty to its scatter about the fit."""
    parameters: dict[str, Rule] = {}
    """By name or pattern, such as ``"t*": free``."""
    constraints: OneOrMore[Constraint | str] | None = None
    """By default, the form's own, such as critical_point."""
    artificial: OneOrMore[Artificial] = []
    search: Annotated[
        Search | None, BeforeValidator(_as_search, json_schema_input_type=Search | bool | None)
    ] = None
    physical: bool = True
    """Helmholtz form: penalise instability and a second critical point."""
    prior: float = Field(default=0.0, ge=0)
    """Helmholtz form: the weight of the pull toward corresponding states."""
    method: Method | None = None
    """An lmfit minimiser to run first."""
    tolerance: float = Field(default=1e-10, gt=0, lt=1)
    """The fit ends when the sum of squares falls by less than this share in four steps."""
    max_evaluations: int = Field(default=2000, ge=1)
    bootstrap: int = Field(default=0, ge=0, le=10_000)
    """The number of refits to resampled sources."""
    cross_validation: bool = False
    """Refit without each source in turn."""

    def with_defaults(self, **defaults: Any) -> "Step":
        """With these values for the keys that the study left out."""
        given = self.model_fields_set
        return self.model_copy(update={k: v for k, v in defaults.items() if k not in given})
