import pytest

from workflow.fits import batches
from workflow.fits.fitting import fit_and_score
from workflow.fits.worker import Worker


class OwnProcess(Worker):
    def fit(self, scenario, replicate):
        return fit_and_score(self.study, scenario, replicate, self.method)


@pytest.fixture
def no_child_process(monkeypatch):
    """For tests of what is fitted and stored. Starting a child takes a second for each batch."""
    monkeypatch.setattr(batches, "Worker", OwnProcess)
