# Carbon monoxide, from the measurements that Goodwin collected in 1985.
#
# This is the automatic study: with no `fit` key, the workbench chooses the steps, the uncertainties
# and the terms. The result folder's full-study.yaml says what it chose.
title: Carbon monoxide, from the data of Goodwin (1985)

fluid:
  name: carbon monoxide
  molar_mass: 28.01 g/mol
  critical: {T: 132.85 K, p: 3.4935 MPa, rho: 10.85 mol/L}
  triple: {T: 68.127 K}

data:
  - ../datasets/carbon-monoxide/*.csv

compare: [carbon-monoxide-goodwin-1985]
