"""ThermoU for scripts."""
