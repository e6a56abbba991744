import pytest

from tests.mebart import small


@pytest.fixture(params=[True, False], ids=["soft", "hard"])
def smooth(request, monkeypatch):
    """Runs a test with each kind of tree in `small`'s estimators."""
    monkeypatch.setitem(small.SHORT, "smooth", request.param)
    return request.param
