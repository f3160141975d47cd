# The study as it was run. Copy it under another name to change it and run it again.
fluid:
  name: carbon monoxide
  molar_mass: 28.01 g/mol
  critical: {T: 132.85 K, p: 3.4935 MPa, rho: 10.85 mol/L}
  triple: {T: 68.127 K}
data:
- {file: inputs/*.csv}
weights: {source: Michels, property: rho, uncertainty: 0.05 %}
fit:
  vapor_pressure: {form: wagner}
  ideal_gas:
    form: planck_einstein
    loss: cauchy
    reweight: true
    search: {}
    tolerance: 1.0e-06
  eos:
    form: helmholtz
    loss: cauchy
    reweight: true
    parameters:
      t*: {vary: false}
      eta*: {vary: false}
      beta*: {vary: false}
      gamma*: {vary: false}
      epsilon*: {vary: false}
    search:
      terms: [1, 10]
    prior: 1.0
    tolerance: 0.0001
    max_evaluations: 150
report:
  formats: []
  units: {p: bar}
seed: 0
