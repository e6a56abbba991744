import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty working directory whose name needs quoting."""
    path = tmp_path / "l'été à $HOME"
    path.mkdir()
    monkeypatch.chdir(path)
    return path
