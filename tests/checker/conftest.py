import pytest

from exactnuc.checker import accelerators, search
from exactnuc.checker.accelerators import enumeration


@pytest.fixture(params=["plain", "accelerated", "enumerated"])
def each_method(request, monkeypatch):
    """Sends even a small game to each way of searching it."""
    if request.param != "plain":
        monkeypatch.setattr(search, "MAX_SMALL_PLAYERS", 0)
    if request.param == "enumerated":
        methods = [enumeration.answer, *accelerators.METHODS]
        monkeypatch.setattr(accelerators, "METHODS", methods)
