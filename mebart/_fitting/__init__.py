"""Carries a fit from checked inputs to its result: chooses the model, runs it, and judges it."""

from .conclusion import fit_model

__all__ = ["fit_model"]
