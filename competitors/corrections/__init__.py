"""Corrections that wrap any method. `<name>.py` holds one, as a class `Correction`."""
