import json
import pickle
from fractions import Fraction

import numpy as np
import pytest

from exactnuc import (
    Certificate,
    Game,
    InputError,
    InternalError,
    check,
    is_balanced,
    read_game,
    solve,
    verify,
)
from exactnuc.games.game import game_difference
from exactnuc.report import write_bundle
from exactnuc.solver import verification
from exactnuc.solver.kohlberg import outcome
from tests.benchmarks.games import table
from tests.drawing import PAPER


def test_a_saved_certificate_is_the_same_object(tmp_path):
    certificate = solve(PAPER).certificate
    certificate.save(tmp_path / "proof.json")
    assert json.loads((tmp_path / "proof.json").read_text()) == certificate
    assert Certificate.load(tmp_path / "proof.json").text() == certificate.text()
    assert check(tmp_path / "proof.json")
    assert not check(certificate | {"payoff": ["5", "4", "3"]})


@pytest.mark.parametrize(
    ("values", "encoding", "denominator"),
    [
        (lambda: table(1, 17), "int64", "1"),
        (lambda: table(1, 17) / 100, "int64", "100"),
        (lambda: table(8, 17), "float64", "1"),
        (lambda: table(4, 20) / 10, "int8", "10"),
        (lambda: [Fraction(10**30, 7) * value for value in table(4, 17).tolist()], "text", "1"),
    ],
)
def test_a_large_table_goes_to_a_file_beside_it(values, encoding, denominator, tmp_path):
    game = Game.from_values(values(), order="binary")
    solve(game, check=False).certificate.save(tmp_path / "a proof.json")
    loaded = Certificate.load(tmp_path / "a proof.json")
    file = loaded["game"]["values_file"]
    assert (file["encoding"], file["denominator"]) == (encoding, denominator)
    assert {path.name for path in tmp_path.iterdir()} == {"a proof.json", file["name"]}
    (tmp_path / "elsewhere").mkdir()
    loaded.save(tmp_path / "elsewhere/copy.json")
    assert check(tmp_path / "elsewhere/copy.json")
    assert game_difference(read_game(tmp_path / "a proof.json"), game) is None


@pytest.mark.parametrize(("family", "size"), [(8, 17), (4, 20)])
def test_the_commands_take_a_version_2_values_file(family, size, run, tmp_path):
    game, other, proof = tmp_path / "game.npy", tmp_path / "other.npy", tmp_path / "proof.json"
    np.save(game, table(family, size))
    np.save(other, table(family, size, seed=1))
    assert run("solve", game, "--order", "binary", "-o", proof).code == 0
    assert Certificate.load(proof)["version"] == 2
    assert run("check", proof, "--game", game, "--order", "binary").code == 0
    assert run("check", proof, "--game", other, "--order", "binary").code == 1
    write_bundle(proof, tmp_path / "bundle")
    assert check(tmp_path / "bundle/certificate.json")


def test_an_interrupted_save_leaves_the_old_file_and_nothing_else(tmp_path):
    def interrupted():
        yield np.zeros(4, dtype=np.int64).tobytes()
        raise KeyboardInterrupt

    certificate = solve(Game.from_values(table(1, 17), order="binary"), check=False).certificate
    (tmp_path / "proof.json").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        Certificate(certificate, table=interrupted).save(tmp_path / "proof.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_file_that_is_not_there_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"nothing\.json"):
        check(tmp_path / "nothing.json")


@pytest.mark.parametrize(
    "job",
    [
        lambda **options: verify(PAPER, [4, 5, 3], **options),
        lambda **options: solve(PAPER, **options),
        lambda **options: is_balanced([[1], [2]], **options),
    ],
)
def test_no_result_gets_past_the_checker(job, monkeypatch):
    for module in (outcome, verification):
        monkeypatch.setattr(module, "normalised", lambda identity, *_: tripled(identity))
    with pytest.raises(InternalError, match="checker rejects"):
        job()
    assert not check(job(check=False).certificate)


def tripled(identity):
    return tuple(3 * weight for weight in identity.weights), identity.inequality_weights


def test_a_result_can_be_sent_to_another_process():
    result = pickle.loads(pickle.dumps(solve(PAPER)))  # noqa: S301
    assert (result.payoff, result.least_core_value) == ((4, 5, 3), -2)


def test_names_stay_text_in_jupyter():
    game = Game.from_values([1, 1, 4], order="size", players=["<b>&", "B"])
    for result in (solve(game), verify(game, [0, 4]), is_balanced([["<b>&"], ["B"]])):
        assert "&lt;b&gt;&amp;" in result._repr_html_()
        assert "<b>" not in result._repr_html_()


@pytest.mark.parametrize("path", [None, 0, "a\0b", "\ud800"])
def test_what_is_not_a_path_is_refused(path):
    for use in (Certificate.load, solve(PAPER).certificate.save):
        with pytest.raises(InputError, match="expected the path"):
            use(path)


def test_a_result_is_not_taken_for_an_invalid_certificate():
    with pytest.raises(InputError, match="expected a certificate"):
        check(solve(PAPER))


def test_saving_again_keeps_a_private_file_private(tmp_path):
    (path := tmp_path / "proof.json").touch(0o600)
    solve(PAPER).certificate.save(path)
    assert path.stat().st_mode & 0o777 == 0o600


def test_a_link_cannot_part_a_certificate_from_its_values(tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "link.json").symlink_to("far/proof.json")
    certificate = solve(Game.from_values(np.zeros(2**17 - 1), order="binary")).certificate
    with pytest.raises(InputError, match="link into another folder"):
        certificate.save(tmp_path / "link.json")
    assert not any((tmp_path / "far").iterdir())
