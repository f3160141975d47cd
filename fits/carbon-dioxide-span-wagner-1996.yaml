# Span and Wagner's carbon dioxide paper, as far as it can be redone from what it prints.
#
# The paper prints no measurements. Its equations are refitted here to its Tables 34 and 35, which
# are CALCULATED from them: the refit tests the fitting, and says nothing new about the fluid.
#
# To add measurements:
#   1. Put their files in datasets/carbon-dioxide/measured/, or list them under `data`.
#   2. Name each source as in the report's "Survey of sources" (Duschek 1990b, Lau 1986, ...).
#      The paper's groups, uncertainties, weights and adjustments below then apply by themselves.
#      Other names are fitted with the uncertainties in your files. For temperatures that are not
#      ITS-90, add a rule such as {source: Lau 1986, temperature_scale: IPTS-68} to `adjustments`.
#   3. The report now shows their deviations. The calculated values still hold the fit on the
#      published equation; to fit your measurements alone, see the first rule under `weights`.
title: Carbon dioxide after Span and Wagner (1996), refitted to calculated values
fluid: &published carbon-dioxide-span-wagner-1996

data:
  - {file: ../datasets/carbon-dioxide/measured/*.csv, optional: true} # yours
  - ../datasets/carbon-dioxide/calculated-*.csv
  - file: ../datasets/carbon-dioxide/printed/table-35-isobars.csv
    columns: {u/(kJ/kg): "-", h/(kJ/kg): "-", s/(kJ/(kg K)): "-"}

adjustments:
  - {optional: true, where: {check: doubtful, kind: calculated}, exclude: a digit is probably misread}
  # Eqs. 3.8, 3.9 and 3.11: thermometers calibrated with another triple-point temperature.
  - {optional: true, property: pmelt, source: Clusius 1960, offset: {T: -0.05 K}}
  - {optional: true, property: pmelt, source: Michels 1942, offset: {T: -0.04 K}}
  - {optional: true, property: psub, source: Bilkadi 1974, offset: {T: -0.049 K}}
  # Eqs. 4.1 to 4.3: the same distance from the critical temperature.
  - {optional: true, source: Edwards 1984, offset: {T: 29.8 mK}}
  - {optional: true, source: Novikov 1960, offset: {T: -44 mK}}
  - {optional: true, source: Wentorf 1956, offset: {T: -27 mK}}
  # Eqs. 4.4 to 4.6: densities joined to the reference data.
  - optional: true
    property: rho
    source: [Kirillin 1969a, Kirillin 1969b, Kirillin 1970, Michels 1935b]
    factor: 0.9995
  - {optional: true, property: rho, source: Lau 1986, factor: 0.9993}
  # Table 25: heat capacities joined to the ideal gas. The sign at 333 K is lost from the scan.
  - optional: true
    property: cp
    source: Bender 1981
    correction: {233 K: 0.40 %, 243 K: 0.25 %, 273 K: 0.13 %, 323 K: 0.05 %, 363 K: 0.31 %,
                 393 K: 0.14 %, 423 K: 0.10 %, 473 K: -0.17 %}
  - {optional: true, property: cp, source: Ernst 1989a, offset: 0.36 %}
  - {optional: true, property: cp, source: Ernst 1989b, correction: {333 K: 0.18 %, 363 K: 0 %, 393 K: -0.37 %}}

weights:
  # The calculated values, with the size of their rounding. To fit measurements alone, change this
  # group to 2, give `hold: true` to each step that has none, and remove `tolerances: false` below.
  - {optional: true, where: {kind: calculated}, group: 1, uncertainty: 0.003 %}
  - {optional: true, where: {kind: calculated}, property: [pmelt, psub], uncertainty: {T: 0.3 mK, value: 0.0001 %}}
  - {optional: true, where: {kind: calculated, boundary: [saturation, melting, sublimation]}, uncertainty: {T: 0.3 mK}}

  # Tables 12, 14, 17, 19 and 24: the uncertainties that the authors used (of a range, its upper
  # end), and the root of their mean squared weighting factor. They fitted only a part of some
  # sources, and do not say which. Several rows of Table 12 were realigned from a damaged scan.
  - {optional: true, property: rho, source: Michels 1935a, weight: 2, uncertainty: {p: 1000 Pa, rho: 0.2 %}}
  - {optional: true, property: rho, source: Michels 1935b, uncertainty: {p: 0.02 %, rho: 0.1 %}}
  - {optional: true, property: rho, source: Wentorf 1956, weight: 0.3, uncertainty: {T: 2 mK, p: 500 Pa, rho: 0.09 %}}
  - {optional: true, property: rho, source: Vukalovich 1959, weight: 1.03, uncertainty: {rho: 0.4 %}}
  - {optional: true, property: rho, source: Vukalovich 1962, uncertainty: {rho: 0.2 %}}
  - {optional: true, property: rho, source: Vukalovich 1963a, uncertainty: {rho: 0.2 %}}
  - {optional: true, property: rho, source: Vukalovich 1963b, weight: 0.8, uncertainty: {rho: 0.1 %}}
  - {optional: true, property: rho, source: Juza 1965, uncertainty: {T: 0.2 K, p: 2 MPa, rho: 0.4 %}}
  - {optional: true, property: rho, source: Golovskii 1969, weight: 1.5, uncertainty: {T: 80 mK, p: 0.08 %, rho: 0.15 %}}
  - {optional: true, property: rho, source: Kirillin 1969b, weight: 3.11, uncertainty: {p: 0.05 %, rho: 0.2 %}}
  - {optional: true, property: rho, source: Kirillin 1969a, weight: 2, uncertainty: {p: 0.05 %, rho: 0.2 %}}
  - {optional: true, property: rho, source: Kirillin 1969c, uncertainty: {p: 0.05 %, rho: 0.2 %}}
  - {optional: true, property: rho, source: Tsiklis 1969, uncertainty: {T: 0.5 K, p: 1 MPa, rho: 1 %}}
  - {optional: true, property: rho, source: Kirillin 1970, weight: 2, uncertainty: {p: 0.05 %, rho: 0.1 %}}
  - {optional: true, property: rho, source: Popov 1970, uncertainty: {T: 30 mK, p: 0.05 %, rho: 0.15 %}}
  - {optional: true, property: rho, source: Vukalovich 1970a, uncertainty: {T: 15 mK, p: 0.005 %, rho: 0.15 %}}
  - {optional: true, property: rho, source: Shmonov 1974, weight: 1.2, uncertainty: {T: 0.4 K, p: 0.2 %, rho: 1 %}}
  - {optional: true, property: rho, source: Lau 1986, weight: 1.93, uncertainty: {T: 10 mK, p: 0.02 %, rho: 0.1 %}}
  - {optional: true, property: rho, source: Esper 1987, uncertainty: {T: 10 mK, p: 0.015 %, rho: 0.05 %}}
  - {optional: true, property: rho, source: Holste 1987, weight: 0.894, uncertainty: {T: 10 mK, p: 0.015 %, rho: 0.05 %}}
  - {optional: true, property: rho, source: Jaeschke 1987a, weight: 0.831, uncertainty: {T: 5 mK, p: 0.1 %, rho: 0.1 %}}
  - {optional: true, property: rho, source: Jaeschke 1987b, weight: 1.07, uncertainty: {T: 5 mK, p: 0.05 %, rho: 0.05 %}}
  - {optional: true, property: rho, source: Magee 1988, weight: 0.4, uncertainty: {T: 30 mK, p: 0.01 %, rho: 0.1 %}}
  - {optional: true, property: rho, source: Ely 1989, uncertainty: {T: 30 mK, p: 0.01 %, rho: 0.15 %}}
  - {optional: true, property: rho, source: Hoinkis 1989, weight: 1.35, uncertainty: {T: 10 mK, p: 0.01 %, rho: 0.16 %}}
  - {optional: true, property: rho, source: Duschek 1990b, weight: 1.37, uncertainty: {T: 3 mK, p: 0.006 %, rho: 0.015 %}}
  - {optional: true, property: rho, source: Duschek 1990a, weight: 1.5, uncertainty: {rho: 0.25 %}}
  - {optional: true, property: rho, source: Jaeschke 1990, weight: 0.866, uncertainty: {T: 5 mK, p: 0.1 %, rho: 0.05 %}}
  - {optional: true, property: rho, source: Guo 1992, weight: 1.5, uncertainty: {T: 3 mK, p: 0.005 %, rho: 0.01 %}}
  - {optional: true, property: rho, source: Gilgen 1993, weight: 1.48, uncertainty: {T: 1.5 mK, p: 0.006 %, rho: 0.015 %}}
  - {optional: true, property: rho, source: Brachthäuser 1993, uncertainty: {rho: 0.051 %}}
  - {optional: true, property: rho, source: Fenghour 1995, uncertainty: {rho: 0.1 %}}
  - {optional: true, property: rho, source: Klimeck 1995, uncertainty: {T: 6 mK, p: 0.006 %, rho: 0.04 %}}
  - {optional: true, property: rho, source: Nowak 1997, uncertainty: {T: 1.5 mK, p: 0.006 %, rho: 0.015 %}}
  - {optional: true, property: cp, source: Kistiakowsky 1939, uncertainty: {T: 30 mK, value: 0.3 %}}
  - {optional: true, property: cp, source: Masi 1952, uncertainty: {T: 30 mK, value: 0.1 %}}
  - {optional: true, property: cp, source: Rivkin 1968, weight: 0.412, uncertainty: {T: 25 mK, p: 0.05 %, value: 2 %}}
  - {optional: true, property: cp, source: Bender 1981, uncertainty: {T: 10 mK, p: 0.01 %, value: 0.12 %}}
  - {optional: true, property: cp, source: Ernst 1989a, weight: 1.5, uncertainty: {T: 20 mK, p: 0.1 %, value: 0.9 %}}
  - {optional: true, property: cp, source: Ernst 1989b, weight: 1.39, uncertainty: {T: 20 mK, p: 0.1 %, value: 0.9 %}}
  - {optional: true, property: cv, source: Amirkhanov 1971, uncertainty: {T: 50 mK, rho: 0.05 %, value: 2.5 %}}
  - {optional: true, property: cv, source: Edwards 1984, weight: 0.4, uncertainty: {T: 1 mK, rho: 0.05 %, value: 2 %}}
  - {optional: true, property: cv, source: Magee 1986, weight: 0.608, uncertainty: {T: 10 mK, rho: 0.1 %, value: 2 %}}
  - {optional: true, property: cv, source: Abdulagatov 1991, weight: 0.5, uncertainty: {T: 10 mK, rho: 0.05 %, value: 5 %}}
  - {optional: true, property: cv, source: Abdulagatov 1994a, weight: 0.5, uncertainty: {T: 10 mK, rho: 0.05 %, value: 5 %}}
  - {optional: true, property: cv, source: Abdulagatov 1994b, weight: 0.5, uncertainty: {T: 10 mK, rho: 0.05 %, value: 5 %}}
  - {optional: true, property: w, source: Novikov 1962, weight: 0.877, uncertainty: {T: 0.1 K, p: 0.1 %, value: 0.5 %}}
  - {optional: true, property: w, source: Pitaevskaya 1973, weight: 1.5, uncertainty: {T: 0.1 K, p: 0.2 %, value: 2 %}}
  - {optional: true, property: w, source: Lemming 1989, weight: 0.245, uncertainty: {T: 8 mK, p: 4.2 mbar, value: 0.015 %}}
  - {optional: true, property: w, source: Novikov 1960, uncertainty: {T: 10 mK, value: 0.5 %}}
  - {optional: true, property: w, source: Pecceu 1972, weight: 1.11, uncertainty: {T: 0.1 K, value: 0.5 %}}
  - {optional: true, property: c_sat, source: Magee 1986, weight: 1.43, uncertainty: {T: 10 mK, value: 1 %}}
  - {optional: true, property: psat, source: Duschek 1990a, uncertainty: {T: 3 mK, value: 0.005 %}}
  - {optional: true, property: rho_sat_liq, source: Duschek 1990a, uncertainty: {T: 3 mK, value: 0.015 %}}
  - {optional: true, property: rho_sat_vap, source: Duschek 1990a, uncertainty: {T: 3 mK, value: 0.025 %}}

  # Sections 4.10.2 and 3.8: the parts of two sources that were not fitted.
  - {optional: true, property: rho, source: Michels 1935b, p: [null, 18 MPa], group: 2}
  - {optional: true, property: c_sat, source: Magee 1986, T: [295 K, null], group: 2}

  # Tables 6 to 23: group 2 is compared and group 3 set aside. "1-2" counts as 1, and "2-3" as 2.
  - {optional: true, property: psub, group: 2, source: [Giauque 1936, Bryson 1974]}
  - {optional: true, property: psub, group: 3, source: [Bois 1899, Kuennen 1902, Onnes 1913,
     Siemens 1913, Weber 1913, Henning 1914, Heuse 1931, Heuse 1932, Meyers 1933, Tickner 1951,
     Hiza 1970]}
  - {optional: true, property: psat, group: 2, source: [Meyers 1933, Michels 1950, Bierlein 1953,
     Levelt Sengers 1972, Baade 1983, Fernandez-Fassnacht 1984, Kratz 1984, Holste 1987,
     Yurttas 1994]}
  - {optional: true, property: psat, group: 3, source: [Kuennen 1902, Keesom 1903, Jenkin 1914,
     Bridgeman 1927, Michels 1936, Roebuck 1942, Reamer 1951, Cook 1953a, Cook 1953b, Schmidt 1954,
     Wentorf 1956, Kletschk 1964, Greig 1966, Edwards 1968, Vukalovich 1968a, Kirillin 1969a,
     Kholodov 1972a, Fredenslund 1974, Gugoni 1974, Besserer 1975, Davalos 1976, Stead 1980,
     Kwang-Bae 1982, Al-Sahaf 1983, Brown 1988, Shah 1991]}
  - {optional: true, property: rho_sat_liq, group: 2, source: [Haynes 1985, Esper 1987,
     Holste 1987]}
  - {optional: true, property: rho_sat_liq, group: 3, source: [Amagat 1892, Behn 1900, Lowry 1927,
     Michels 1936, Reamer 1951, Bierlein 1953, Cook 1953a, Vukalovich 1968a, Straub 1972,
     Gugoni 1974, Besserer 1975, Baade 1983, Abdulagatov 1994a]}
  - {optional: true, property: rho_sat_vap, group: 3, source: [Amagat 1892, Lowry 1927,
     Michels 1936, Reamer 1951, Bierlein 1953, Cook 1953a, Vukalovich 1968a, Kholodov 1972a,
     Straub 1972, Besserer 1975, Baade 1983, Esper 1987, Holste 1987, Abdulagatov 1994a]}
  - {optional: true, property: c_sat, group: 3, source: [Eucken 1928]}
  - {optional: true, property: w, group: 2, source: [Herget 1940]}
  - {optional: true, property: cv, group: 2, source: [Amirkhanov 1970]}
  - {optional: true, property: cv, group: 3, source: [Amirkhanov 1972, Eucken 1928, Michels 1952]}
  - {optional: true, property: rho, group: 2, source: [Michels 1936, Vukalovich 1968b,
     Levelt Sengers 1972, Straub 1972, Rasskazov 1974, Weber 1992]}
  - {optional: true, property: rho, group: 3, source: [Keesom 1903, Jenkin 1920, Maas 1926a,
     Cooper 1930, Cooper 1931, Cawood 1933, Reamer 1944, Bottomley 1950, Batuecas 1954,
     Kennedy 1954, Ku 1967, Sass 1967, Schönmann 1971, Kholodov 1972b, Kholodov 1972a,
     Besserer 1973, McElroy 1989, Nebendahl 1990, Gokmenoglu 1996]}
  - {optional: true, property: cp, group: 2, source: [Schrock 1952, Vukalovich 1964a,
     Vukalovich 1964b, Vukalovich 1965, Altunin 1969, Altunin 1970, Altunin 1972a]}
  - {optional: true, property: cp, group: 3, source: [Keyes 1932, de Groot 1948, Koppel 1960,
     Rivkin 1971, Saegeus 1980, Dordain 1994]}
  - {optional: true, property: dh, group: 2, source: [Vukalovich 1964c, Vukalovich 1964d]}
  - {optional: true, property: dh, group: 3, source: [Maas 1926b, Koppel 1960]}
  - {optional: true, property: du, group: 3, source: [Baehr 1968]}
  - {optional: true, property: mu_jt, group: 2, source: [Vukalovich 1970b, Altunin 1972b]}
  - {optional: true, property: mu_jt, group: 3, source: [Burnett 1923, Roebuck 1942, de Groot 1948,
     Cusco 1995]}
  - {optional: true, property: B, group: 2, source: [Vukalovich 1966, Waxman 1973, Holste 1987,
     Hoinkis 1989, Duschek 1990b]}
  - {optional: true, property: B, group: 3, source: [Michels 1935a, Schäfer 1937, MacCormack 1950,
     Cottrell 1955, Pfefferle 1955, Cottrell 1956, Cook 1957, Masia 1958, Butcher 1963, Huff 1963,
     Dadson 1967, Ku 1967, Sass 1967, Timoshenko 1970, Vukalovich 1970a, Vukalovich 1970b,
     Bender 1981, Ohgaki 1984, Mallu 1987, McElroy 1989]}
  - {optional: true, property: C, group: 2, source: [Holste 1987, Hoinkis 1989, Duschek 1990b]}
  - {optional: true, property: C, group: 3, source: [Michels 1935a, MacCormack 1950,
     Pfefferle 1955, Butcher 1963, Vukalovich 1966, Ku 1967, Vukalovich 1970a, Mallu 1989,
     McElroy 1989]}

fit:
  ideal_gas: {start: *published, hold: true} # eq. 6.2; the tables give no cp0
  melting: {start: *published} # eq. 3.10
  sublimation: {start: *published} # eq. 3.12
  vapor_pressure: {start: *published} # eq. 3.13
  liquid_density: # eq. 3.14
    start: *published
    # Close to the critical point these short forms cannot follow the equation of state.
    weights: &near_critical {optional: true, where: {kind: calculated}, T: [303.5 K, null], uncertainty: 0.2 %}
  vapor_density: {start: *published, weights: *near_critical} # eq. 3.15
  eos: {start: *published, physical: false} # eq. 6.5: the 42 coefficients, with the critical point held

report:
  basis: mass
  sections:
    tolerances: false # Figs. 38 to 40; from calculated values they would show only the rounding
    # Measurements get figures of their own: they scatter far more than the calculated values.
    deviations:
      - {title: Deviations of the measurements, rows: &measured {where: {kind: [measured, derived]}}}
      - {title: Deviations of the calculated values, rows: {where: {kind: calculated}}}
    isotherms: {rows: *measured}
    critical_region: {rows: *measured}
    fixed_points:
      - {title: "Table 4, the triple point", units: {p: kPa}, point: triple, file: ../datasets/carbon-dioxide/printed/table-04-triple-point.csv}
      - {title: "Table 5, the critical point", point: critical, file: ../datasets/carbon-dioxide/printed/table-05-critical-point.csv}
    survey: {file: ../datasets/carbon-dioxide/printed/table-06-to-23-sources.csv}

    # The ranges and the held values of these figures are ours, where the captions give none.
    property_curves:
      - title: Fig. 10, third density derivative
        models: *published
        y: phi_ddd
        x: rho
        rho: 300, 640 kg/m3
        T: Tc, 304.6282 K
      - title: Fig. 11, cv on the critical isochore
        models: *published
        y: cv
        T: 302, 306.5 K
        rho: rhoc
        limits: [1, 8]
      - title: Figs. 12 and 13, w and cv near the critical point
        models: *published
        y: [w, cv]
        x: rho
        rho: 370, 570 kg/m3
        T: 304.1292, 304.1782, 304.6282 K
      - title: Fig. 14, cv against the distance from the critical temperature
        models: *published
        y: cv
        x: "|T-Tc|"
        T: 0.1 mK, 10 K
        rho: rhoc
        log: y
      - title: Fig. 15, cp near the critical point
        models: *published
        y: cp
        x: rho
        rho: 400, 540 kg/m3
        T: 304.2282, 304.3282, 304.6282, 305.1282 K
        log: y
      - title: Fig. 18, the auxiliary equations against eq. 6.1
        models: *published
        y: &auxiliary
          - (vapor_pressure.psat/psat - 1)/%
          - (liquid_density.rho_sat_liq/rho_sat_liq - 1)/%
          - (vapor_density.rho_sat_vap/rho_sat_vap - 1)/%
        label: &differences ["100 Δp/p", "100 Δρ′/ρ′", "100 Δρ″/ρ″"]
        T: 216.592, 300 K
        caption: &meaning Each is the auxiliary equation less the equation of state, at saturation.
      - title: Fig. 19, the same near the critical point
        models: *published
        y: *auxiliary
        label: *differences
        T: 300, 304.12 K
        caption: *meaning
      - title: Fig. 28, cp of the cold gas
        models: *published
        y: cp
        T: 180, 260 K
        p: 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1 MPa
        lines: [sublimation, saturated vapor]
        limits: [0.72, 1.06]
      - title: Fig. 31, cv of the liquid
        models: *published
        y: cv
        x: p
        p: 0, 35 MPa
        rho: 880, 970, 1050, 1140 kg/m3
      - title: Fig. 35, fugacity at extreme pressures
        models: *published
        y: fugacity
        x: p
        p: 100, 4000 MPa
        T: 1200, 1400, 1600 K
        log: y
    hugoniot:
      title: Fig. 36, Hugoniot curve
      models: *published
      T: 218 K
      T_max: 4700 K
      caption: The paper does not print its initial state; this saturated liquid is our choice.
    ideal_curves: {title: "Fig. 37, ideal curves", models: *published}

    agreement:
      tables:
        - {title: Table 34, file: ../datasets/carbon-dioxide/printed/table-34-saturation.csv, state: [T/K]}
        - {title: Table 35, file: ../datasets/carbon-dioxide/printed/table-35-isobars.csv, state: [T/K, p/MPa]}
      not_reproduced:
        - what: Figs. 1 to 9, 16, 20 to 27, 29, 30, 32 to 34, and the points of the other figures
          why: They show measurements, which the paper does not print. Add their files to the study.
        - what: The curves of Angus, Ely, Pitzer and Schreiber, Chen, and the preliminary equations
          why: Their coefficients are not printed. A model under "compare" is drawn in their place.
        - what: Figs. 38 to 40, the tolerance diagrams
          why: They are the authors' estimates. A fit to measurements gives diagrams of its own.
        - what: The choice of the 42 terms
          why: It needs the measurements, 48 unlisted Gaussian terms and 27 unprinted Joule-curve points.
