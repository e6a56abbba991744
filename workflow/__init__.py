"""Joins scenarios, methods and analysis into a study. The rules are in `rules/`."""
