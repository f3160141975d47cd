"""The one table of properties, used by the reader, the fit and the report alike."""

from dataclasses import dataclass
from enum import Enum


class Where(Enum):
    """What fixes the state at which a property is measured."""

    TEMPERATURE = "T"
    STATE = "T, and p, rho or a saturated phase"
    TWO_STATES = "T and p or rho; T2 and p2 or rho2"
    OPTIONAL_STATE = "T, and optionally p, rho or a saturated phase"


@dataclass(frozen=True)
class Property:
    name: str
    label: str
    symbol: str  # TeX, without dollar signs
    unit: str  # SI, molar
    shown_in: str  # the unit of tables and figures, unless the study chooses another
    where: Where = Where.STATE
    per_mole: int = 0  # power of 1/mol in the unit: molar = mass-based * molar_mass**per_mole
    signed: bool = False  # crosses zero, so it is compared in absolute terms
    relative_uncertainty: float = 0.0  # default standard uncertainty: this share of the value ...
    absolute_uncertainty: float = 0.0  # ... and this much, added in quadrature
    measurable: bool = True  # False: a state variable or a derived quantity, never a row's property
    aliases: tuple[str, ...] = ()


_T, _S, _TWO, _OPT = Where.TEMPERATURE, Where.STATE, Where.TWO_STATES, Where.OPTIONAL_STATE
_HEAT = ("J/(mol K)", "J/(mol K)")
_ENERGY = ("J/mol", "J/mol")
_DENSITY = ("mol/m3", "mol/L")
_PRESSURE = ("Pa", "MPa")


def _derived(name: str, label: str, symbol: str, unit: str, shown: str, per_mole: int) -> Property:
    return Property(name, label, symbol, unit, shown, _S, per_mole, True, measurable=False)


# fmt: off
PROPERTIES: dict[str, Property] = {entry.name: entry for entry in (
    Property("T", "temperature", "T", "K", "K", measurable=False),
    Property("p", "pressure", "p", *_PRESSURE, relative_uncertainty=1e-3, measurable=False),
    Property("rho", "density", r"\rho", *_DENSITY, _S, -1, False, 1e-3),
    Property("psat", "vapor pressure", r"p_\mathrm{s}", *_PRESSURE, _T, 0, False, 1e-3),
    Property("rho_sat_liq", "saturated liquid density", r"\rho'", *_DENSITY, _T, -1, False, 1e-3),
    Property("rho_sat_vap", "saturated vapor density", r"\rho''", *_DENSITY, _T, -1, False, 3e-3),
    Property("pmelt", "melting pressure", r"p_\mathrm{m}", *_PRESSURE, _T, 0, False, 5e-3),
    Property("psub", "sublimation pressure", r"p_\mathrm{sub}", *_PRESSURE, _T, 0, False, 5e-3),
    Property("cv", "isochoric heat capacity", "c_v", *_HEAT, _S, 1, False, 1e-2),
    Property("cp", "isobaric heat capacity", "c_p", *_HEAT, _S, 1, False, 1e-2),
    Property("w", "speed of sound", "w", "m/s", "m/s", _S, 0, False, 1e-3),
    Property("c_sat", "saturation heat capacity", r"c_\sigma", *_HEAT, _T, 1, False, 1e-2),
    Property("h_vap", "heat of vaporization", r"\Delta h_\mathrm{vap}", "J/mol", "kJ/mol", _T, 1,
             False, 5e-3),
    Property("dh", "enthalpy difference", r"\Delta h", *_ENERGY, _TWO, 1, False, 5e-3, 2.0),
    Property("du", "internal-energy difference", r"\Delta u", *_ENERGY, _TWO, 1, False, 5e-3, 2.0),
    Property("mu_jt", "Joule-Thomson coefficient", r"\mu_\mathrm{JT}", "K/Pa", "K/MPa", _S, 0,
             True, 2e-2, 2e-8),
    Property("B", "second virial coefficient", "B", "m3/mol", "cm3/mol", _T, 1, True, 2e-2, 1e-6),
    Property("C", "third virial coefficient", "C", "m6/mol2", "cm6/mol2", _T, 2, True, 0.2, 3e-10),
    Property("cp0", "ideal-gas heat capacity", r"c_p^\circ", *_HEAT, _T, 1, False, 2e-3),
    Property("h0", "ideal-gas enthalpy", r"h^\circ", *_ENERGY, _T, 1, True, 1e-3, 2.0),
    Property("s0", "ideal-gas entropy at 1 atm", r"s^\circ", *_HEAT, _T, 1, True, 0.0, 0.05),
    Property("h", "enthalpy", "h", *_ENERGY, _S, 1, True, 0.0, 20.0),
    Property("s", "entropy", "s", *_HEAT, _S, 1, True, 0.0, 0.1),
    Property("permittivity", "relative permittivity", r"\varepsilon", "1", "1", _S, 0, False, 5e-4),
    Property("viscosity", "viscosity", r"\eta", "Pa s", "uPa s", _OPT, 0, False, 1e-2),
    Property("thermal_conductivity", "thermal conductivity", r"\lambda", "W/(m K)", "mW/(m K)",
             _OPT, 0, False, 2e-2),
    _derived("u", "internal energy", "u", *_ENERGY, 1),
    _derived("g", "Gibbs energy", "g", *_ENERGY, 1),
    _derived("Z", "compressibility factor", "Z", "1", "1", 0),
    _derived("gamma", "heat-capacity ratio", "c_p/c_v", "1", "1", 0),
    _derived("fugacity_coefficient", "fugacity coefficient", "f/p", "1", "1", 0),
    _derived("dp_dT", "isochore slope", r"(\partial p/\partial T)_\rho", "Pa/K", "MPa/K", 0),
    _derived("dp_drho", "isotherm slope", r"(\partial p/\partial\rho)_T", "Pa m3/mol",
             "MPa L/mol", 1),
    _derived("gruneisen", "Grueneisen parameter", r"\Gamma", "1", "1", 0),
    _derived("phase_identification", "phase identification parameter", r"\Pi", "1", "1", 0),
    _derived("fugacity", "fugacity", "f", *_PRESSURE, 0),
    _derived("phi_ddd", "third density derivative of the residual Helmholtz energy",
             r"\phi^\mathrm{r}_{\delta\delta\delta}", "1", "1", 0),
    _derived("prandtl", "Prandtl number", r"\mathrm{Pr}", "1", "1", 0),
)}
# fmt: on

MEASURABLE = tuple(name for name, entry in PROPERTIES.items() if entry.measurable)
