import pytest


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    from depotwise.inputs.roads.measure import forget

    forget()
    monkeypatch.setenv("DEPOTWISE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
