"""The equation of state explicit in the Helmholtz energy, a/(R T) = alpha0 + alphar.

Throughout, tau = T_r/T, delta = rho/rho_r and P = p/(rho_r R T), and Axy is tau^x delta^y times
the (x, y)-th derivative of the residual part alphar.
"""
