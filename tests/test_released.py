"""What a release wrote still opens.

Never edit the files in released/ or checker/samples/: add to them.
"""

from fractions import Fraction
from pathlib import Path

import pytest

from exactnuc import Certificate, read_game
from exactnuc.testing import listed_values

HERE = Path(__file__).parent
CERTIFICATES = sorted(HERE.glob("checker/samples/*/*.json"))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("v1.json", {}),
        ("v1.csv", {"kind": "cost"}),
        ("v1.R", {}),
        ("v1.m", {}),
        ("v1.txt", {"kind": "cost", "order": "size"}),
    ],
)
def test_game_files(name, options):
    game = read_game(HERE / "released" / name, **options)
    assert game.kind == "cost"
    assert listed_values(game, "size") == (1, 2, Fraction(7, 3), Fraction(5, 2), 3, 4, 5)
    if name.endswith(("json", "csv")):
        assert game.players == ("=North", "Malmö", "Bay")


@pytest.mark.parametrize(
    "path", [path for path in CERTIFICATES if "balanced" not in path.name], ids=lambda p: p.stem
)
def test_a_certificates_game_is_a_game_file(path):
    stated, game = Certificate.load(path)["game"], read_game(path)
    assert (game.kind, list(game.players)) == (stated["kind"], stated["players"])
