"""A program written against a release keeps working: the interface may grow, but not change.

Each released/interface-*.json is what tests/interface.py found in one release, of all that the
Python page lists. From the third on, a file holds only what has grown. Never edit one.
"""

import json
from collections.abc import MutableMapping
from importlib import import_module
from pathlib import Path

import pytest

import exactnuc
from exactnuc import Certificate, Game, solve
from tests import interface

FROZEN = [
    json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("released/interface-*.json"))
]
LATEST = {name: entry for frozen in FROZEN for name, entry in frozen["python"].items()}


def entries(part):
    return [pytest.param(*pair, id=pair[0]) for frozen in FROZEN for pair in frozen[part].items()]


def assert_still_takes(released, current):
    # An argument that was required may gain a default.
    current = [name if (name := each.partition("=")[0]) in released else each for each in current]

    def positional(arguments):
        return [each for each in arguments if not each.startswith("*")]

    assert positional(current)[: len(positional(released))] == positional(released)
    assert set(released) <= set(current)
    assert all("=" in added for added in set(current) - set(released))


@pytest.mark.parametrize(("name", "released"), entries("python"))
def test_python_names(name, released):
    current = interface.described(interface.public_objects()[name])
    if released["arguments"] is not None:
        assert_still_takes(released["arguments"], current["arguments"])
    for part in ("bases", "attributes"):
        assert set(released.get(part, ())) <= set(current.get(part, ()))
    for method, arguments in released.get("methods", {}).items():
        assert_still_takes(arguments, current["methods"][method])


def test_every_public_name_is_frozen():
    assert set(interface.public_objects()) == set(LATEST)


@pytest.mark.parametrize(("name", "frozen"), LATEST.items())
def test_the_python_page_lists_what_is_frozen(name, frozen):
    short, lines = name.rpartition(".")[2], interface.on_the_page()
    nearby = set().union(*(line for line in lines if short in line))
    assert {short, *frozen.get("attributes", ()), *frozen.get("methods", ())} <= nearby
    calls = frozen["methods"].values() if "methods" in frozen else [frozen["arguments"]]
    arguments = {each.strip("*").partition("=")[0] for call in calls for each in call}
    assert arguments - {"self"} <= set().union(*lines)


@pytest.mark.parametrize(("name", "released"), entries("commands"))
def test_flags(name, released):
    current = interface.flags(name)
    arguments = released["arguments"]
    if name == "proof" and arguments == [[1, True]]:
        arguments = [[-1, True]]  # one or more certificates, where there was one
    assert current["arguments"] == arguments
    for spelling, choices in released["options"].items():
        if choices in ("flag", []):
            assert current["options"][spelling] == choices
        else:
            assert set(choices) <= set(current["options"][spelling])


def test_exit_codes_and_json_keys(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    current = interface.outputs(run, tmp_path)
    for frozen in FROZEN:
        for name, released in frozen["outputs"].items():
            assert current[name]["exit"] == released["exit"], name
            assert set(released["keys"]) <= set(current[name]["keys"]), name


def test_a_certificate_is_a_mapping_of_its_json():
    certificate = solve(Game.voting([2, 1, 1], 3)).certificate
    assert isinstance(certificate, MutableMapping)
    assert json.loads(json.dumps(certificate)) == json.loads(certificate.text()) == certificate
    assert Certificate(dict(certificate)) == certificate


@pytest.mark.parametrize(
    ("path", "names"),
    [
        ("errors", "ExactnucError InputError InternalError LimitError NoImputationError"),
        ("results", "Balancedness Result"),
        ("auditing", "Audit audit"),
        ("families", "Family FamilyResult"),
        ("stability", "Comparison CoreResult compare core"),
    ],
)
def test_a_released_import_path_gives_the_same_objects(path, names):
    module = import_module(f"exactnuc.{path}")
    for name in names.split():
        assert getattr(module, name) is getattr(exactnuc, name)
