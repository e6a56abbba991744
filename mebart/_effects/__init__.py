"""What a fit says of one predictor's effect on y, and of the true values behind new rows."""

from .contrasts import Effect, estimate_effect
from .true_values import TrueRows

__all__ = ["Effect", "TrueRows", "estimate_effect"]
