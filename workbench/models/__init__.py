"""Equations as plain data: named parameters, and predictions with their Jacobian."""
