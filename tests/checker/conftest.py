import pytest

from exactnuc.checker import accelerators, validation
from exactnuc.checker.accelerators import enumeration


@pytest.fixture(params=["plain", "accelerated", "enumerated"])
def each_method(request, monkeypatch):
    """Sends even a small game to each way of searching it."""
    if request.param != "plain":
        monkeypatch.setattr(validation, "PLAIN_PLAYERS_TO_VALIDATE", 0)
        monkeypatch.setattr(validation, "PLAIN_PLAYERS_TO_REQUIRE", 0)
    if request.param == "enumerated":
        methods = [enumeration.answer, *accelerators.METHODS]
        monkeypatch.setattr(accelerators, "METHODS", methods)
