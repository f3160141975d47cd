"""Auxiliary equations: one property each, mostly a function of temperature alone."""
