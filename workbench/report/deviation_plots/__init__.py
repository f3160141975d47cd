"""The plots that the sections on deviations are made of."""
