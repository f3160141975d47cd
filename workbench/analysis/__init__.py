"""Deviations, source statistics, physical checks and property tables."""
