"""The model file: writing it, reading it, and refusing one that is damaged."""

from .bounds import is_safe_to_evaluate
from .model_file import read_model, write_model

__all__ = ["is_safe_to_evaluate", "read_model", "write_model"]
