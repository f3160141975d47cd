"""Files in, a Dataset out: reading, units, temperature scales and a study's rules for rows."""
