import matplotlib
import pytest

from gridfront import _algorithms

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def fresh_start(tmp_path, monkeypatch):
    """Each test has an empty working directory, and no registered algorithms."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_algorithms, "_registered", {})
