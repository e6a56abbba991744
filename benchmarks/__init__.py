"""Measurements of the library: its speed beside its peers, its exactness, and its defaults."""
