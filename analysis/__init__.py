"""Metrics, summaries and figures. Nothing here fits a model."""
