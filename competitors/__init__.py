"""Methods. `<name>.py` holds one, as a class `Method` that follows `competitors.protocol`."""

from competitors._scikit import ScikitMethod
from competitors.protocol import Competitor, Training

__all__ = ["Competitor", "ScikitMethod", "Training"]
