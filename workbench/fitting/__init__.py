"""Weighted least squares and term search. Knows no fluid and no equation form."""
