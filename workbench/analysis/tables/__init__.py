"""What tables are made of: columns such as ``liquid.rho/(kg/m3)``, rows, and printed pages."""
