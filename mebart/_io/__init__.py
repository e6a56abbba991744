"""The model file, and the pickles that carry one: writing, reading, and refusing damage."""

from .bounds import is_safe_to_evaluate
from .model_file import read_model, write_model
from .pickles import pack_state, unpack_state

__all__ = ["is_safe_to_evaluate", "pack_state", "read_model", "unpack_state", "write_model"]
