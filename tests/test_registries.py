"""The registries agree with the checker and the schema, which are written apart from them."""

import json
from importlib import resources
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactnuc
from exactnuc import Certificate, Game, check, solve
from exactnuc.claims.registry import CLAIMS, read_claim
from exactnuc.games.description import game_from_description
from exactnuc.games.listed.reading import LISTED_TYPES
from exactnuc.games.rules.registry import TYPES
from exactnuc.games.rules.rule import CertifiedType
from exactnuc.report.proofs.registry import WRITERS
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value

ROOT = Path(__file__).parent.parent
SCHEMA = json.loads(resources.files(exactnuc).joinpath("certificate.schema.json").read_text())
SAMPLES = sorted(ROOT.glob("tests/checker/samples/*/*.json"))
CERTIFIED = {name for name, each in TYPES.items() if issubclass(each, CertifiedType)}
CERTIFIED |= set(LISTED_TYPES)


def constants(key, part=SCHEMA):
    """Each value to which the schema fixes a key."""
    if isinstance(part, dict):
        if "const" in (fixed := part.get("properties", {}).get(key, {})):
            yield fixed["const"]
        part = list(part.values())
    for inner in part if isinstance(part, list) else ():
        yield from constants(key, inner)


def test_the_schema_has_the_registered_types_and_claims():
    assert set(constants("type")) == CERTIFIED | {"table", "family"}
    assert set(constants("claim")) == set(CLAIMS) - {None}


def test_the_checker_accepts_a_sample_of_every_claim_and_certified_type():
    valid = [Certificate.load(path) for path in SAMPLES if check(path)]
    assert {each.get("claim") for each in valid} == set(CLAIMS)
    types = {each["game"]["type"] for each in valid if "game" in each}
    assert types == CERTIFIED | {"table", "family"}


def test_every_claim_can_be_written_up():
    assert set(WRITERS) == set(CLAIMS.values())


@pytest.mark.parametrize("path", sorted(ROOT.glob("certificates/*.json")), ids=lambda p: p.stem)
def test_a_claim_writes_the_certificate_that_it_was_read_from(path):
    assert read_claim(Certificate.load(path)).certificate().text() == path.read_text()


@pytest.mark.parametrize("name", TYPES)
@given(data=st.data())
def test_a_type_is_what_it_declares(name, data):
    description = data.draw(DESCRIPTIONS[name])
    game, declared = game_from_description(description), TYPES[name]
    size = len(game.players)
    values = [0, *(defined_value(description, mask) for mask in range(1, 1 << size))]
    assert list(game.characteristic.table().values()) == values[1:]
    assert game.characteristic.magnitude() == max(map(abs, values))
    if declared.is_monotone:
        assert all(values[s | 1 << i] >= values[s] for s in range(1 << size) for i in range(size))
    stated = solve(game, pre=True).certificate["game"]
    assert (stated["type"], stated["kind"]) == (name if name in CERTIFIED else "table", game.kind)
    assert hasattr(Game, name.replace("-", "_"))
