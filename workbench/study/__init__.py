"""The study file, its steps in order, and the stored result."""
