# Goodwin's correlation of carbon monoxide: the published coefficients, and a refit of each
# equation to the paper's data. The residuals and the weights' exponent are not stated in the
# paper; those here are the ones that come closest to its coefficients.
title: Carbon monoxide after Goodwin (1985)
fluid: carbon-monoxide-goodwin-1985

data:
  - ../datasets/carbon-monoxide/ideal-gas-heat-capacity.csv
  - ../datasets/carbon-monoxide/vapor-pressure.csv
  - ../datasets/carbon-monoxide/saturated-liquid-density.csv
  - ../datasets/carbon-monoxide/saturated-vapor-density.csv
  - ../datasets/carbon-monoxide/density.csv

adjustments:
  - source: Michels
    property: rho
    T: [298 K, 299 K]
    p: [46.16 MPa, 46.17 MPa]
    exclude: its pressure, 46.1613 MPa, contradicts the other columns of its row

fit:
  ideal_gas: # eq. 7
    start: &published carbon-monoxide-goodwin-1985
    rows: {where: {in_goodwin: "yes"}}
    weighting: plain
  melting: {start: *published, hold: true} # eq. 1; its data are not printed
  vapor_pressure: # eq. 2; the paper tunes its exponent to the slope of the critical isochore
    start: *published
    weighting: plain
    critical_slope: 0.1668466 MPa/K
    constraints: [critical_point, critical_slope]
  liquid_density: # eq. 3; A2 is the slope of a diameter whose point at 110 K is not printed
    start: *published
    weighting: plain
    parameters: {A2: held}
  vapor_density: # eq. 4
    start: *published
    weighting: plain
    constraints: [symmetry]
  heat_of_vaporization: {form: clapeyron} # eq. 8
  eos_across_dome: # eq. 6, which reaches the liquid by the heat of vaporization
    start: *published
    form: nonanalytic
    liquid_start: vaporization
    weighting: plain
    constraints: [critical_slope]
  # Eqs. 9 and 10 smooth values that the equations above give; they are fitted to no measurement.
  liquid_enthalpy:
    start: *published
    artificial:
      property: h
      phase: saturated liquid
      T: [68.127 K, 132.85 K]
      points: 36
      step: eos_across_dome
      uncertainty: 1 J/mol
  liquid_entropy:
    start: *published
    artificial:
      property: s
      phase: saturated liquid
      T: [68.127 K, 132.85 K]
      points: 36
      step: eos_across_dome
      uncertainty: 0.01 J/(mol K)
  eos: # the same fit of eq. 6, with the liquid starting from eqs. 9 to 11 as in the paper
    start: *published
    weighting: plain
    constraints: [critical_slope]

report:
  deviation: calculated
  sections:
    sources: false
    auxiliary_deviations: false # both fits of eq. 6 give the same densities
    tolerances: false # the covariance leaves out the form's misfit and the auxiliary equations
    property_curves:
      - title: Fig. 1, density and temperature
        y: rho
        T: [68.127 K, 200 K]
        p: [1 MPa, 5 MPa, 10 MPa, 30 MPa, 100 MPa]
        lines: [saturation, melting]
        points: none
      - {title: "Fig. 2, heat capacity of the saturated liquid", y: c_sat, T: [68.127 K, 125 K]}
    ideal_curves: {title: "Fig. 3, Joule-Thomson inversion", curves: joule_thomson, reduced: false}

    deviation_tables:
      - title: Table 2, vapor pressure
        model: *published
        value: psat/MPa:.5f
        columns: [weight, "T/K:.3f", "T/Tc:.5f", "dpsat_dT/(MPa/K):.5f"]
      - title: Table 3, saturated-liquid density
        model: *published
        value: rho_sat_liq/(mol/L):.3f
        columns: [weight, "T/K:.3f", "T/Tc:.5f", "drho_sat_liq_dT/(mol/(L K)):.4f"]
      - title: Table 4, saturated-vapor density
        model: *published
        value: rho_sat_vap/(mol/L):.5f
        columns: [weight, "T/K:.3f", "T/Tc:.5f", "drho_sat_vap_dT/(mol/(L K)):.5f"]
      - title: Tables 5 and 6, p-rho-T
        model: *published
        value: rho/(mol/L):.4f
        columns: [weight, "T/K:.3f", "p/MPa:.4f"]
      - {title: "Table 5 for the refit", value: rho/(mol/L), points: false}
      - title: Table 8, ideal-gas heat capacity
        model: *published
        value: cp0/(J/(mol K)):.2f
        rows: {where: {in_goodwin: "yes"}}
        columns: ["T/K:.1f", "h0/(J/mol):.1f", "s0/(J/(mol K)):.3f"]

    comparisons:
      - title: Table 10, cp - cv of Deming and Shupe
        model: *published
        file: ../datasets/carbon-monoxide/printed/goodwin-table-10.csv
        state: [T/K, p/atm]
        columns:
          reported_rho/(mol/L): rho
          reported_difference/(J/(mol K)): (cp - cv)
      - &comparison
        title: Table 11, Leah
        model: *published
        file: ../datasets/carbon-monoxide/printed/goodwin-table-11-13.csv
        where: {source: Leah}
        state: [T/K, p/atm]
        columns:
          reported_rho/(mol/L): rho
          reported_h/(J/mol): h
          reported_s/(J/(mol K)): s
      - {<<: *comparison, title: "Table 12, Hust and Stewart", where: {source: Hust and Stewart}}
      - {<<: *comparison, title: "Table 13, Michels", where: {source: Michels}}

    property_tables:
      - title: Table 7, critical isotherm
        model: *published
        kind: isotherms
        T: Tc
        rho: 0.5:1.5:0.02 rhoc
        columns: ["rho/rhoc:.2f", "p/MPa:.4f", "Z:.5f", "dp_drho/(MPa L/mol):.5f",
                  "drho_dT/(mol/(L K)):.3e", "dp_dT/(MPa/K):.5f", "d2p_dT2/(MPa/K2):.7f"]
      - title: Table 9, Joule-Thomson inversion
        model: *published
        kind: joule_thomson
        T: 110:610:10 K
        columns: ["T/K:.0f", "rho/(mol/L):.3f", "p/MPa:.3f"]
      - title: Table 14, saturated liquid
        model: *published
        kind: saturation
        phase: liquid
        T: [68.127 K, "70:132:2 K", Tc]
        columns: ["T/K:.3f", "psat/MPa:.5f", "rho/(mol/L):.3f", "vapor.rho/(mol/L):.5f", "Z:.5f",
                  "vapor.Z:.5f", "dpsat_dT/(MPa/K):.6f", "drho_sat_liq_dT/(mol/(L K)):.4f",
                  "dp_dT/(MPa/K):.4f", "dp_drho/(MPa L/mol):.5f"]
      - title: Table 14, continued
        model: *published
        kind: saturation
        phase: liquid
        T: [68.127 K, "70:132:2 K", Tc]
        columns: ["T/K:.3f", "h_vap/(J/mol):.1f", "u/(J/mol):.1f", "h/(J/mol):.1f",
                  "s/(J/(mol K)):.3f", "cv/(J/(mol K)):.2f", "c_sat/(J/(mol K)):.2f",
                  "cp/(J/(mol K)):.2f", "fugacity_coefficient:.5f", "w/(m/s):.0f"]
      - title: Table 15, some of its isobars
        model: *published
        kind: isobars
        p: 0.101325, 1, 3, 4, 10, 30, 100 MPa
        T: ["70:200:10 K", "220:400:20 K", "450:1000:50 K"]
        columns: ["p/MPa:.6g", "T/K:.3f", "rho/(mol/L):.5f", "Z:.5f", "dp_dT/(MPa/K):.6f",
                  "dp_drho/(MPa L/mol):.4f", "u/(J/mol):.1f", "h/(J/mol):.1f", "s/(J/(mol K)):.3f",
                  "cv/(J/(mol K)):.2f", "cp/(J/(mol K)):.2f", "fugacity_coefficient:.5f", "w/(m/s):.0f"]

    agreement:
      not_reproduced:
        - what: The fit of the melting line, eq. 1
          why: Its 16 measurements are not printed. The published equation is held.
        - what: The coefficients of eq. 6 to their last digit
          why: Only 569 of its 589 weighted rows survive in the scan, and the paper does not state its residual.
        - what: The measurements in Fig. 2, and Leah's curve in Fig. 3
          why: They are drawn but not printed.
        - what: The last digits of Table 7 beside the critical density
          why: The original program stopped its iteration for the coexistence temperature early.
        - what: The last digits of entropy and fugacity in Tables 8, 14 and 15
          why: The original program integrated in coarse steps. The integrals here are converged.
        - what: The infinite slope in the last row of Table 14
          why: A differenced slope has no value at the critical point, where the curve ends.
      tables:
        - title: Table 2, vapor pressure
          file: ../datasets/carbon-monoxide/printed/goodwin-table-02.csv
          state: T/K
          columns:
            psat/MPa:
            dpsat_dT/(MPa/K):
            deviation/%: {column: (measured/psat - 1), measured: measured/MPa, rounding: true}
        - title: Table 3, saturated-liquid density
          file: ../datasets/carbon-monoxide/printed/goodwin-table-03.csv
          state: T/K
          columns:
            rho_sat_liq/(mol/L):
            drho_sat_liq_dT/(mol/(L K)):
            deviation/%: {column: (measured/rho_sat_liq - 1), measured: measured/(mol/L)}
        - title: Table 4, saturated-vapor density
          file: ../datasets/carbon-monoxide/printed/goodwin-table-04.csv
          state: T/K
          columns:
            rho_sat_vap/(mol/L):
            drho_sat_vap_dT/(mol/(L K)):
            deviation/%: {column: (measured/rho_sat_vap - 1), measured: measured/(mol/L)}
            F:
              column: ((rho_sat_vap/measured*vapor.Z - 1)/(pc/(rhoc*R*Tc) - 1)*(T/Tc)**2*pc/psat)
              measured: measured/(mol/L)
              rounding: true
        - title: Table 6, p-rho-T
          file: ../datasets/carbon-monoxide/printed/goodwin-table-06.csv
          state: [T/K, p/MPa, rho/(mol/L)]
          columns:
            rho_calc/(mol/L): rho
            p_calc/MPa: {column: p, rounding: true}
        - title: Table 7, critical isotherm
          file: ../datasets/carbon-monoxide/printed/goodwin-table-07.csv
          state: [T = Tc, rho/rhoc]
        - title: Table 8, ideal gas
          file: ../datasets/carbon-monoxide/printed/goodwin-table-08.csv
          state: T/K
        - title: Table 9, Joule-Thomson inversion
          file: ../datasets/carbon-monoxide/printed/goodwin-table-09.csv
          state: T/K
          curve: joule_thomson
          where: {phase: ""}
        - title: Table 9, its first row, which is saturated liquid
          file: ../datasets/carbon-monoxide/printed/goodwin-table-09.csv
          state: T/K
          where: {phase: saturated liquid}
        - title: Table 10, cp - cv
          file: ../datasets/carbon-monoxide/printed/goodwin-table-10.csv
          state: [T/K, p/atm]
          columns:
            rho/(mol/L):
            dp_dT/(bar/K):
            dp_drho/(bar L/mol):
            (cp - cv)/(J/(mol K)):
        - title: Tables 11 to 13, comparisons with other tables
          file: ../datasets/carbon-monoxide/printed/goodwin-table-11-13.csv
          state: [T/K, p/atm]
          columns:
            rho/(mol/L):
            h/(J/mol): {within: 0.3 J/mol}
            s/(J/(mol K)): {within: 0.02 J/(mol K)}
        - title: Table 14, saturated liquid
          file: ../datasets/carbon-monoxide/printed/goodwin-table-14.csv
          state: [T/K, phase = saturated liquid]
          columns:
            psat/MPa:
            rho_sat_liq/(mol/L):
            rho_sat_vap/(mol/L):
            liquid.Z:
            vapor.Z:
            dpsat_dT/(MPa/K):
            drho_sat_liq_dT/(mol/(L K)):
            dp_dT/(MPa/K):
            dp_drho/(MPa L/mol): {rounding: true}
            h_vap/(J/mol):
            u/(J/mol): (liquid_enthalpy.h - psat/rho_sat_liq)
            h/(J/mol): liquid_enthalpy.h
            s/(J/(mol K)): liquid_entropy.s
            cv/(J/(mol K)):
            c_sat/(J/(mol K)):
            cp/(J/(mol K)):
            fugacity_coefficient: # eq. 18, from the formulated h and s
              column: (101325/psat*exp((liquid_enthalpy.h - 4555.006 - h0 - T*(liquid_entropy.s - s0))/(R*T)))
              within: 0.05 %
            w/(m/s):
        - title: Table 15, single phase
          file: ../datasets/carbon-monoxide/printed/goodwin-table-15.csv
          state: [T/K, p/MPa]
          where: {phase: [liquid, vapor, ""]}
          columns: &integrated
            rho/(mol/L): {within: 2e-5 mol/L}
            Z:
            dp_dT/(MPa/K):
            dp_drho/(MPa L/mol):
            u/(J/mol): {within: 0.3 J/mol}
            h/(J/mol): {within: 0.3 J/mol}
            s/(J/(mol K)): {within: 0.02 J/(mol K)}
            cv/(J/(mol K)): {within: 0.015 J/(mol K)}
            cp/(J/(mol K)): {within: 0.015 J/(mol K)}
            fugacity_coefficient: {within: 0.2 %}
            w/(m/s): {within: 1.1 m/s}
        - title: Table 15, on the melting and saturation lines
          file: ../datasets/carbon-monoxide/printed/goodwin-table-15.csv
          state: [T/K, p/MPa]
          where: {phase: [melting, saturated liquid, saturated vapor]}
          columns: *integrated
