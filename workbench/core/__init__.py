"""What every floor shares: the table of properties, the fluid, errors and named failures."""
