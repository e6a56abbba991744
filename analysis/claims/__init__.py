"""The paper's claims, how one is judged, and the two controls that are judged beside it."""

from analysis.claims.controls import score_controls
from analysis.claims.judging import CONTROLS, judge
from analysis.claims.paper import CLAIMS, SCENARIOS

__all__ = ["CLAIMS", "CONTROLS", "SCENARIOS", "judge", "score_controls"]
