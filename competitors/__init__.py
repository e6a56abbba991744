"""Methods. `<name>.py` holds one, as a class `Method` that follows `competitors.protocol`."""

from competitors.protocol import Competitor, Training

__all__ = ["Competitor", "Training"]
