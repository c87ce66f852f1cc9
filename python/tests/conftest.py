import pytest


@pytest.fixture(autouse=True)
def scratch(tmp_path, tmp_path_factory, monkeypatch):
    """Each test has a folder of its own, and all share a cache that is not the user's."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HILBERT12_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))
