"""ThermoML, the IUPAC format in which NIST archives the measurements of five journals."""
