# Goodwin and Haynes' correlation of propane: the published coefficients, a refit of each equation
# to the paper's data, and a refit of the equation of state to all its measured properties at once.
# The residuals and the weights' exponent are not stated in the paper; those here are the ones that
# come closest to its coefficients.
title: Propane after Goodwin and Haynes (1982)
fluid: propane-goodwin-haynes-1982

data:
  - ../datasets/propane/*.csv

weights:
  - {property: w, source: Rao, weight: 0} # 12 % below the published equation, where Younglove is 4 % above

fit:
  ideal_gas: # eq. 7
    start: &published propane-goodwin-haynes-1982
    rows: {property: h0}
    weighting: plain
  melting: {start: *published, hold: true} # eq. 1; the paper takes it from Reeves et al.
  second_virial: {start: *published, weighting: plain} # eq. 5a
  third_virial: {start: *published, weighting: plain} # eq. 5b
  liquid_density: {start: *published, hold: true} # eq. 3; most of Table 2 is lost
  cold_liquid_heat_capacity: # eq. 8, for the thermal loops
    start: *published
    rows: {source: Goodwin, property: c_sat}
    weighting: plain
  thermal_loop: {start: *published, hold: true} # section 2.7; its results are among the data
  vapor_pressure: # eq. 2
    start: *published
    weighting: plain
    constraints: [critical_point, critical_slope]
  vapor_density: {start: *published, hold: true} # eq. 4; Table 3 is lost
  heat_of_vaporization: {start: *published, weighting: plain} # eq. 9
  liquid_heat_capacity: {start: *published, weighting: plain} # eq. 23
  eos: # eq. 6, fitted to p-rho-T alone as the authors did
    start: *published
    liquid_start: vaporization
    rows: {property: rho}
    weighting: plain
    weight_exponent: 0.5
    constraints: [critical_slope]
  eos_all_properties: # the same form, with its nonlinear parameters free
    form: nonanalytic
    variant: 1982
    energy_offset: 21888.910 J/mol
    rows: {property: [rho, cv, cp, w]}
    weights:
      - {property: rho, uncertainty: {rho: 0.1 %, p: 0.1 %}}
      - {property: [cv, cp], uncertainty: 1 %}
      - {property: w, uncertainty: 0.3 %}
    # eta stays held: it shapes cv at the critical point, where there are no heat capacities.
    parameters: {beta: free, gamma: free, s0: free, alpha: free}
    constraints: [critical_slope]
    tolerance: 1.0e-4
  permittivity: {start: *published, hold: true} # eq. 12; Table 13 is unreadable

report:
  deviation: calculated
  units: {rho: kg/m3}
  sections:
    sources: false
    auxiliary_deviations: # what the refit to all properties starts from
      title: The fit to p-rho-T alone, and the auxiliary equations
      rows: {property: [rho, w]}
    tolerances: false # the covariance leaves out the form's misfit and the auxiliary equations
    property_curves:
      - title: Fig. 1, density and temperature
        y: rho
        T: [85.47 K, 620 K]
        p: [1 MPa, 10 MPa, 30 MPa, 70 MPa]
        lines: [saturation, melting]
        points: none
      - {title: Heat capacity of the saturated liquid, y: c_sat, T: [85.47 K, 365 K]}
    ideal_curves: {title: Joule-Thomson inversion, curves: joule_thomson, reduced: false}

    deviation_tables:
      - title: Table 1, vapor pressure
        model: *published
        value: psat/MPa:.4e
        columns: [weight, "T/K:.3f", "T/Tc:.5f", "dpsat_dT/(MPa/K):.2e"]
      - title: Table 2, saturated-liquid density
        model: *published
        value: rho_sat_liq/(kg/m3):.2f
        columns: [weight, "T/K:.3f", "drho_sat_liq_dT/(kg/(m3 K)):.4f"]
      - title: Table 4, second virial coefficient
        model: *published
        value: B/(cm3/mol):.2f
        columns: [weight, "T/K:.3f", "T/Tc:.4f"]
        deviation: calculated
      - title: Table 4, third virial coefficient
        model: *published
        value: C/(cm6/mol2):.0f
        columns: [weight, "T/K:.3f", "T/Tc:.4f"]
      - title: Table 7, p-rho-T
        model: *published
        value: rho/(kg/m3):.2f
        columns: [point, weight, "T/K:.3f", "p/MPa:.4f"]
        stable: true
        weighted: false
      - title: Table 8, ideal-gas heat capacity
        model: *published
        value: cp0/R:.3f
        columns: ["T/K:.3f"]
        deviation: measured
      - title: Table 10, heat of vaporization
        model: *published
        value: h_vap/(kJ/mol):.3f
        columns: [weight, "T/K:.3f"]
      - title: Table 14, saturated-liquid heat capacity
        model: *published
        value: c_sat/(J/(mol K)):.2f
        columns: [weight, "T/K:.3f"]
      - title: Table 15, cv
        model: *published
        value: cv/(J/(mol K)):.2f
        columns: ["T/K:.3f", "rho/(kg/m3):.2f"]
        deviation: measured
      - title: Table 15, cp
        model: *published
        value: cp/(J/(mol K)):.2f
        columns: ["T/K:.3f", "p/MPa:.4f", "rho/(kg/m3):.2f"]
      - title: Table 16, speed of sound
        model: *published
        value: w/(m/s):.1f
        columns: ["T/K:.3f", "p/MPa:.4f", "rho/(kg/m3):.2f"]
        weighted: false

    property_tables:
      - title: Table 5, coefficients of the equation of state
        model: *published
        kind: isotherms
        T: Tc
        rho: 0.1:3.4:0.1 rhoc
        columns: ["rho/rhoc:.2f", "T_sat/K:.3f", "theta/K:.3f", "p_sat/MPa:.4f", "B_s:.5f", "C_s:.5f"]
      - title: Table 6, critical isotherm
        model: *published
        kind: isotherms
        T: Tc
        rho: 0.5:1.5:0.02 rhoc
        columns: ["rho/rhoc:.2f", "p/MPa:.5f", "Z:.5f", "dp_drho/(MPa m3/kg):.7f", "dp_dT/(MPa/K):.5f",
                  "d2p_dT2/(MPa/K2):.7f"]
      - title: Table 9, ideal gas
        model: *published
        kind: ideal_gas
        T: 80:700:10 K
        columns: ["T/K:.0f", "h0/(J/mol):.1f", "s0/(J/(mol K)):.3f", "cp0/(J/(mol K)):.2f"]
      - title: Tables 11 and 12, saturated-liquid enthalpy and entropy
        model: *published
        kind: saturation
        T: 90:360:10 K
        columns: ["T/K:.2f", "liquid.h/(J/mol):.1f", "liquid_enthalpy.liquid.h/(J/mol):.1f",
                  "liquid.s/(J/(mol K)):.3f", "liquid_entropy.liquid.s/(J/(mol K)):.3f",
                  "liquid_entropy.c_sat/(J/(mol K)):.2f"]
      - title: Table 17, some of its isochores
        model: *published
        kind: isochores
        rho: 50, 200, 400 kg/m3
        T: 374:590:8 K
        columns: ["rho/(kg/m3):.0f", "T/K:.3f", "p/MPa:.4f", "Z:.5f", "dp_drho/(MPa m3/kg):.5f",
                  "dp_dT/(MPa/K):.5f", "d2p_dT2/(MPa/K2):.7f"]
      - title: Table 18, some of its isotherms
        model: *published
        kind: isotherms
        T: [Tc, 400 K]
        rho: 20:520:20 kg/m3
        columns: ["T/K:.2f", "rho/(kg/m3):.2f", "p/MPa:.4f", "Z:.5f", "dp_drho/(MPa m3/kg):.5f",
                  "dp_dT/(MPa/K):.5f", "d2p_dT2/(MPa/K2):.7f"]
      - title: Table 19, Joule-Thomson inversion
        model: *published
        kind: joule_thomson
        T: 300:810:10 K
        columns: ["T/K:.0f", "rho/(kg/m3):.1f", "p/MPa:.3f"]
      - title: Table 20, saturated liquid
        model: *published
        kind: saturation
        phase: liquid
        T: [85.47 K, "90:365:5 K", Tc]
        columns: ["T/K:.3f", "psat/MPa:.4e", "rho/(kg/m3):.2f", "vapor.rho/(kg/m3):.4e", "Z:.5f",
                  "vapor.Z:.5f", "dpsat_dT/(MPa/K):.3e", "drho_sat_liq_dT/(kg/(m3 K)):.4f",
                  "dp_dT/(MPa/K):.4f", "dp_drho/(MPa m3/kg):.3e"]
      - title: Table 20, continued
        model: *published
        kind: saturation
        phase: liquid
        T: [85.47 K, "90:365:5 K", Tc]
        columns: ["T/K:.3f", "h_vap/(J/mol):.1f", "u/(J/mol):.1f", "h/(J/mol):.1f",
                  "s/(J/(mol K)):.3f", "cv/(J/(mol K)):.2f", "c_sat/(J/(mol K)):.2f",
                  "cp/(J/(mol K)):.2f", "fugacity_coefficient:.5f", "w/(m/s):.0f", "permittivity:.5f"]
      - title: Table 21, some isobars
        model: *published
        kind: isobars
        p: 0.101325, 1, 5, 20, 70 MPa
        T: 100:700:20 K
        columns: ["p/MPa:.6g", "T/K:.3f", "rho/(kg/m3):.3f", "Z:.5f", "dp_dT/(MPa/K):.5f",
                  "dp_drho/(MPa m3/kg):.4f", "u/(J/mol):.1f", "h/(J/mol):.1f", "s/(J/(mol K)):.3f",
                  "cv/(J/(mol K)):.2f", "cp/(J/(mol K)):.2f", "fugacity_coefficient:.4e", "w/(m/s):.0f"]

    agreement:
      not_reproduced:
        - what: Table 2 and the fit of eq. 3
          why: Only 20 of its 120 fitted rows survive in the scan, none between 115 and 367 K. The published equation is held.
        - what: Table 3 and the fit of eq. 4
          why: The table is lost from the scan. The published equation is held.
        - what: Table 13 and the fit of eq. 12
          why: The table is unreadable. The published equation is held, and is checked against no printed value.
        - what: Tables 6 and 21, and the fugacity, sound speed and permittivity of Table 20
          why: They are lost from the scan. They are calculated here, with nothing to compare.
        - what: Tables 9, 17 and 18 in full
          why: They are not transcribed. They are calculated here, and some legible rows are compared.
        - what: The melting line, eq. 1
          why: The paper prints neither data nor values. The published equation is held.
        - what: The coefficients of eq. 6 to their last digit
          why: 82 weighted rows are lost, and the paper fitted preliminary isochores that it does not print.
        - what: Point 2584 of Table 7
          why: Its calculated density is printed as zero.
        - what: The thermal loops' heats of vaporization to their last digit
          why: The paper does not print the loops' inputs. With its boiling point and Kemp's 18.780 kJ/mol they come out up to 0.08 % lower.
      tables:
        - title: Table 1, vapor pressure
          file: ../datasets/propane/printed/goodwin-haynes-table-01.csv
          state: T/K
          columns:
            psat/MPa:
            dpsat_dT/(MPa/K):
        - title: Table 1, thermal loops
          file: ../datasets/propane/printed/goodwin-haynes-table-01.csv
          state: T/K
          where: {source: Thermal loops}
          columns:
            measured/MPa: {column: thermal_loop.psat, within: 0.02 %}
        - title: Table 2, saturated-liquid density
          file: ../datasets/propane/printed/goodwin-haynes-table-02.csv
          state: T/K
        - title: Table 4, second virial coefficient
          file: ../datasets/propane/printed/goodwin-haynes-table-04-second.csv
          state: T/K
        - title: Table 4, third virial coefficient
          file: ../datasets/propane/printed/goodwin-haynes-table-04-third.csv
          state: T/K
        - title: Table 5, coefficients of the equation of state
          file: ../datasets/propane/printed/goodwin-haynes-table-05.csv
          state: [rho/rhoc, T = Tc]
        - title: Table 7, densities
          file: ../datasets/propane/printed/goodwin-haynes-table-07.csv
          state: [T/K, p/MPa]
          columns:
            rho_calc/(kg/m3): {column: rho, rounding: true}
        - title: Table 7, pressures
          file: ../datasets/propane/printed/goodwin-haynes-table-07.csv
          state: [T/K, p/MPa, rho/(kg/m3)]
          columns:
            p_calc/MPa: {column: p, rounding: true}
        - title: Table 8, ideal gas
          file: ../datasets/propane/printed/goodwin-haynes-table-08.csv
          state: T/K
        - title: Table 9, ideal gas (some rows)
          file: ../datasets/propane/printed/goodwin-haynes-table-09.csv
          state: T/K
        - title: Table 10, heat of vaporization
          file: ../datasets/propane/printed/goodwin-haynes-table-10.csv
          state: T/K
          columns:
            h_vap/(kJ/mol):
        - title: Table 10, thermal loops
          file: ../datasets/propane/printed/goodwin-haynes-table-10.csv
          state: T/K
          where: {source: Thermal loops}
          columns:
            measured/(kJ/mol): {column: thermal_loop.h_vap, within: 0.1 %}
        - title: Table 11, saturated-liquid enthalpy
          file: ../datasets/propane/printed/goodwin-haynes-table-11.csv
          state: T/K
          columns:
            h/(J/mol): liquid_enthalpy.liquid.h
            derived/(J/mol): {column: (vapor.h - h_vap), within: 0.3 J/mol}
        - title: Table 12, saturated-liquid entropy
          file: ../datasets/propane/printed/goodwin-haynes-table-12.csv
          state: T/K
          columns:
            s/(J/(mol K)): liquid_entropy.liquid.s
            c_sat/(J/(mol K)): liquid_entropy.c_sat
            derived/(J/(mol K)): (vapor.s - h_vap/T)
        - title: Table 14, saturated-liquid heat capacity
          file: ../datasets/propane/printed/goodwin-haynes-table-14.csv
          state: T/K
        - title: Table 15, cv
          file: ../datasets/propane/printed/goodwin-haynes-table-15-cv.csv
          within: 0.015 J/(mol K)
          state: [T/K, rho/(kg/m3)]
        - title: Table 15, cp
          file: ../datasets/propane/printed/goodwin-haynes-table-15-cp.csv
          state: [T/K, p/MPa]
          columns:
            rho/(kg/m3):
            cp/(J/(mol K)): {within: 0.015 J/(mol K)}
        - title: Table 16, speed of sound
          file: ../datasets/propane/printed/goodwin-haynes-table-16.csv
          state: [T/K, p/MPa]
        - title: Table 17, isochores (some rows)
          file: ../datasets/propane/printed/goodwin-haynes-table-17.csv
          state: [T/K, rho/(kg/m3)]
        - title: Table 18, isotherms (some rows)
          file: ../datasets/propane/printed/goodwin-haynes-table-18.csv
          state: [T/K, rho/(kg/m3)]
        - title: Table 19, Joule-Thomson inversion
          file: ../datasets/propane/printed/goodwin-haynes-table-19.csv
          state: T/K
          curve: joule_thomson
        - title: Table 20, saturated liquid
          file: ../datasets/propane/printed/goodwin-haynes-table-20.csv
          state: [T/K, phase = saturated liquid]
          columns:
            psat/MPa: {within: 1.5}
            rho_sat_liq/(kg/m3):
            rho_sat_vap/(kg/m3):
            liquid.Z:
            vapor.Z:
            dpsat_dT/(MPa/K):
            drho_sat_liq_dT/(kg/(m3 K)):
            dp_dT/(MPa/K):
            dp_drho/(MPa m3/kg):
            h_vap/(J/mol):
            u/(J/mol): {within: 0.15 J/mol}
            h/(J/mol): {within: 0.15 J/mol}
            s/(J/(mol K)): {within: 0.002 J/(mol K)}
            cv/(J/(mol K)):
            c_sat/(J/(mol K)):
            cp/(J/(mol K)):
