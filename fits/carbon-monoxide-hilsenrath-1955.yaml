# Carbon monoxide in NBS Circular 564. The Circular prints no measurements, so its own fits cannot
# be repeated. The force constants and the conductivity constants are refitted to its tables, which
# are calculated; the other equations are held. The only measurements here are the vapor pressures
# that Goodwin (1985) lists, and nothing is fitted to them.
title: Carbon monoxide after NBS Circular 564 (1955)
fluid: &published carbon-monoxide-hilsenrath-1955

data:
  - ../datasets/carbon-monoxide/calculated/circular-564.csv
  - ../datasets/carbon-monoxide/calculated/circular-564-transport.csv
  - ../datasets/carbon-monoxide/vapor-pressure.csv

adjustments:
  - {source: Circular 564, where: {check: doubtful}, exclude: the transcription is doubtful}
weights:
  - {property: psat, weight: 0}

fit:
  ideal_gas: {start: *published, hold: true} # Table 5-12
  sublimation: {start: *published, hold: true} # Table 5-11/b
  vapor_pressure: {start: *published, hold: true} # Table 5-11/a
  eos: # C1 was drawn graphically, and stays as in Table 5-13
    start: *published
    rows: {property: rho}
    parameters: {"c*": held}
  viscosity: {start: *published}
  thermal_conductivity: {start: *published, weighting: plain}
  prandtl: {form: prandtl}

report:
  units: {p: atm}
  sections:
    isotherms: false
    sources: false
    physical_checks: false # none applies to an equation of the gas alone

    comparisons:
      - title: Table 5-a, Michels et al. (1952)
        model: *published
        file: &michels ../datasets/carbon-monoxide/printed/hilsenrath-table-5-a.csv
        state: &state [T/K, p/atm]
        where: {source: Michels}

    property_tables:
      - title: Tables 5-1 to 5-7 on four isobars
        model: *published
        p: 1, 10, 40, 100 atm
        T: ["200:400:50 K", "500:1000:100 K", "1500:3000:500 K"]
        columns: [p/atm, T/K, "Z:.5f", "rho/(44.6441 mol/m3):.5g", "cp/R:.3f",
                  "h/(R 273.16 K):.4f", "s/R:.3f", "gamma:.3f", "w/(336.93 m/s):.3f"]
      - title: Tables 5-8 to 5-10, transport properties
        model: *published
        p: 1 atm
        T: 200:600:50 K
        columns: [T/K, "viscosity/(16.568 uPa s):.4f",
                  "thermal_conductivity/(23.217 mW/(m K)):.3f", "prandtl:.3f"]
      - title: Table 5-11, vapor pressure
        model: *published
        T: [Tt, "70:130:5 K", Tc]
        columns: ["T/K:.2f", "psat/atm:.4f", "psat/psia:.3f"]
      - title: Tables 5-12 and 5-13, ideal gas and virial coefficients
        model: *published
        T: ["200:400:50 K", "500:1000:100 K", "1500:3000:500 K"]
        columns: [T/K, "cp0/R:.3f", "h0/(R 273.16 K):.4f", "s0/R:.3f", "B1:.6f", "C1:.9f"]

    agreement:
      tables:
        - {title: "5-1, Z", state: *state,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-01.csv}
        - {title: "5-2, density", state: *state,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-02.csv}
        - {title: "5-3, cp", state: *state, columns: {cp/R: cp},
           file: &caloric ../datasets/carbon-monoxide/printed/hilsenrath-table-5-03-04.csv}
        - {title: "5-4, enthalpy", state: *state, columns: {h/(R 273.16 K): h}, file: *caloric}
        - {title: "5-5, entropy", state: *state,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-05.csv}
        - {title: "5-6, cp/cv", state: *state,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-06.csv}
        - {title: "5-7, speed of sound", state: *state,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-07.csv}
        - {title: "5-8, viscosity", state: T/K,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-08.csv}
        - {title: "5-9, conductivity", state: T/K,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-09.csv}
        - title: 5-10, Prandtl number
          file: &prandtl ../datasets/carbon-monoxide/printed/hilsenrath-table-5-10.csv
          state: [T/K, p = 1 atm]
          columns: {prandtl: , (prandtl^(2/3)): , (prandtl^(1/3)): , (prandtl^(1/2)): }
        - title: 5-10, with the viscosity of 5-8
          file: *prandtl
          state: [T/K, p = 1 atm]
          columns:
            prandtl: {column: (measured/viscosity*prandtl), measured: viscosity/(16.568 uPa s)}
        - title: 5-11, solid
          file: &pressures ../datasets/carbon-monoxide/printed/hilsenrath-table-5-11.csv
          state: T/K
          where: {over: solid}
          columns: {p/(1000 mmHg): psub, p/atm: psub, p/psia: psub}
        - title: 5-11, liquid
          file: *pressures
          state: T/K
          where: {over: liquid}
          columns: {p/(1000 mmHg): psat, p/atm: psat, p/psia: psat}
        - title: 5-11/a, liquid
          file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-11a.csv
          state: T/K
          where: {extrapolated: "no"}
          columns: {psat/atm: , (log10(psat/101325)): {rounding: true}}
        - {title: "5-12, ideal gas", state: T/K,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-12.csv}
        - {title: "5-13, virial coefficients", state: T/K,
           file: ../datasets/carbon-monoxide/printed/hilsenrath-table-5-13.csv}
        - {title: "5-a, the Circular's columns", file: *michels, state: *state,
           where: {source: Hilsenrath}}
      not_reproduced:
        - what: The Circular's fits, and its Figures 5a to 5f
          why: It prints no measurements. The refits here are to its own calculated tables.
        - what: The third virial coefficient
          why: It was drawn graphically. The model smooths Table 5-13, so its agreement with that
            column is no independent check.
        - what: cp below about 400 K at 40 atm and above, and with it cp/cv and the speed of sound
          why: Table 5-3 contradicts the slope of Table 5-4 there; see the next section.
        - what: The last digit of the viscosity, and with it of the Prandtl number
          why: Probably because the collision integral used here is that of 1972, not the Circular's.
        - what: The entropy at 50 atm in Table 5-a
          why: It lies about 0.03 R below the equations, which match Table 5-5 at 40 and 70 atm.
        - what: The equations behind Tables 5-11/a and 5-12
          why: None is printed. The model interpolates log p, cp, h and s in these tables, so those
            columns agree by construction. Three rows of Table 5-11/a lie beyond the triple or the
            critical point, where the model gives no vapor pressure.

    consistency:
      title: Table 5-3 against Table 5-4
      model: *published
      file: *caloric
      state: *state
      column: cp/R
      slope_of: h/(R 273.16 K)
