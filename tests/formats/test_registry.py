import subprocess
import sys

import pytest

from exactnuc.base.errors import InputError
from exactnuc.formats import detection
from exactnuc.formats.contents import FileFormat, Listed
from exactnuc.formats.games import load_game
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import values_of

OCTETS = FileFormat(
    recognises=lambda file: file.content.startswith(b"OCT\0"),
    read=lambda file, context: Listed(list(file.content[4:])),
)


def read_tallies(text, context):
    return Listed([len(tally) for tally in text.split()]) if set(text) <= {"I", " "} else None


@pytest.mark.parametrize("content", [b"OCT\0\x01\x02\x04", b"I II IIII"])
def test_a_registered_format_serves_games_and_payoffs(tmp_path, monkeypatch, content):
    monkeypatch.setattr(detection, "FILE_FORMATS", (*detection.FILE_FORMATS, OCTETS))
    monkeypatch.setattr(detection, "TEXT_FORMATS", (*detection.TEXT_FORMATS, read_tallies))
    path = tmp_path / "values"
    path.write_bytes(content)
    assert values_of(load_game(path, order="binary").game) == [1, 2, 4]
    assert load_payoff(path, ["A", "B", "C"]).shares == ("1", "2", "4")
    with pytest.raises(InputError, match="--sheet"):
        load_game(path, order="binary", sheet="1")


def test_the_choices_of_the_command_line_load_no_numeric_library():
    code = (
        "import sys, exactnuc.formats.forms, exactnuc.formats.layouts;"
        "sys.exit(bool({'numpy', 'flint'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
