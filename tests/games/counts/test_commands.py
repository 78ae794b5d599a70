"""The commands and the reports on a game with counts."""

import json

import pytest

from exactnuc import Game, audit, core, solve, verify
from exactnuc.base.errors import InputError
from exactnuc.games.description import describe
from exactnuc.report import proof_text, write_bundle, write_plot
from tests.games.counts.examples import us_federal


@pytest.fixture
def federal(tmp_path):
    path = tmp_path / "federal.json"
    path.write_text(json.dumps(describe(us_federal())))
    return path


def test_solve_gives_the_count_the_share_and_the_total(run, federal, tmp_path):
    saved = tmp_path / "proof.json"
    done = run("solve", federal, "-o", saved)
    (row,) = [line.split() for line in done.out.splitlines() if line.startswith("Senator")]
    assert {"100", "1/116"} <= set(row)
    assert any(cell.startswith(("25/29", "0.862")) for cell in row)
    document = json.loads(run("solve", federal, "--json").out)
    assert (document["counts"], document["totals"]) == ([1, 100, 435], ["4/29", "25/29", "0"])
    assert document["least_core_value"] == "49/116"
    assert all(len(profile) == 3 for profile in document["levels"][0]["coalitions"])
    checked = run("check", saved, "--game", federal)
    assert checked.code == 0
    assert "25/29" in checked.out
    federal.write_text(federal.read_text().replace("435", "436"))
    assert run("check", saved, "--game", federal).code == 1


def test_verify_audit_and_core_read_a_members_share(run, federal):
    assert run("verify", federal, "4/29,1/116,0").code == 0
    assert run("verify", federal, "4/29,25/29,0").code == 1
    assert run("verify", federal, "1,0,0", "--per-capita", "--pre").code == 1
    assert run("audit", federal, "0.1379,0.0086,0").code == 0
    wrong = json.loads(run("audit", federal, "0,1/100,0", "--json").out)
    assert (wrong["verdict"], wrong["totals"]) == ("wrong", ["4/29", "25/29", "0"])
    assert [1, 51] in [profile[:2] for profile in wrong["diagnoses"][-1]["coalitions"]]
    assert json.loads(run("core", federal, "--json").out)["verdict"] == "empty"
    assert run("core", federal, "4/29,1/116,0").code == 1


@pytest.mark.parametrize(
    ("payoff", "codes"),
    [
        (["4/29", "25/29", 0], ["type-totals", "not-efficient"]),
        ([0, "1/100", 0], ["loses-at-level"]),
        (["-1/10", "11/1000", 0], ["out-of-bounds"]),
    ],
)
def test_an_audit_counts_every_member(payoff, codes):
    assert [found.code for found in audit(us_federal(), payoff).diagnoses] == codes


def test_a_vote_names_its_veto_types_and_dummy_types():
    game = Game.voting({"Big": 70, "Small": 10, "Idle": 1}, 390, counts=[5, 10, 9])
    text = str(solve(game))
    assert "wins: Big." in text
    assert "matter: Idle." in text
    assert solve(game).to_pandas()["share of seats"]["Big"] == 70 / 459


def test_a_row_of_a_batch_may_have_counts(run, tmp_path):
    row = {"game": describe(us_federal()), "payoff": "4/29, 1/116, 0"}
    (tmp_path / "rows.jsonl").write_text(json.dumps(row))
    assert run("audit", tmp_path / "rows.jsonl").code == 0


@pytest.mark.filterwarnings("ignore::exactnuc.ExactnucWarning")
def test_a_rounded_payoff_is_near_the_core():
    game = Game.airport([1, 2], counts=[300, 400])
    result = core(game, ["0.0029", "0.0029"])
    assert result.verdict == "outside"
    assert 300 * result.nearby[0] + 400 * result.nearby[1] == 2


def test_convert_keeps_counts_or_refuses(run, federal, tmp_path):
    assert json.loads(run("convert", federal, "--to", "json").out)["counts"] == [1, 100, 435]
    for form in "table", "csv", "list", "r", "matlab":
        done = run("convert", federal, "--to", form)
        assert (done.code, done.out) == (2, "")
        assert f"the form {form}" in done.err


def results():
    gloves = Game.from_function(min, counts=[2, 3])
    alike = Game.voting([1], 51, counts=[100])
    return [
        solve(gloves),
        solve(gloves, per_capita=True),
        verify(gloves, ["1/4", "1/2"]),
        verify(gloves, [-2, 2]),
        solve(us_federal()),
        verify(us_federal(), [1, 0, 0], per_capita=True),
        verify(us_federal(), [1, 1, 1]),
        solve(alike),
    ]


def test_a_written_proof_speaks_of_profiles():
    for result in [*results(), core(us_federal()), core(us_federal(), [1, 0, 0])]:
        text = proof_text(result, markup="md")
        assert "profile" in text
        assert f"{sum(result.game.counts)} players" in text
        assert "2^{" not in text


def test_the_table_of_shares_has_the_counts_and_totals(run, federal, tmp_path):
    frame = solve(Game.airport([1, 4], counts=[2, 2])).to_pandas()
    assert (list(frame["count"]), sum(frame["total"])) == ([2, 2], pytest.approx(4))
    assert run("solve", federal, "--table", tmp_path / "shares.csv").code == 0
    assert '"Senator",100,0.00862' in (tmp_path / "shares.csv").read_text()
    assert run("compare", federal).code == run("solve", federal, "--round", 2).code == 2


def test_an_appendix_keeps_the_criterion_for_profiles():
    text = proof_text([solve(Game.airport([1, 2])), solve(us_federal())], markup="md")
    assert text.count("be the profile of") == text.count("be the 0/1 vector of") == 1


def test_a_supplement_lists_every_profile(tmp_path):
    write_bundle(solve(Game.from_function(min, counts=[7, 9])), tmp_path, markup="md")
    rows = [line.split() for line in (tmp_path / "game.txt").read_text().splitlines()]
    assert ["6", "8", "6"] in rows


def test_coq_refuses_counts(run, tmp_path):
    for result in solve(us_federal()), core(us_federal()):
        result.certificate.save(tmp_path / "proof.json")
        done = run("proof", tmp_path / "proof.json", "-o", tmp_path / "Proof.v")
        assert (done.code, (tmp_path / "Proof.v").exists()) == (2, False)
        assert "`counts`" in done.err


def test_a_written_balance_adds_up_to_the_counts():
    game = Game.from_mapping({(2, 3): 5}, counts=[2, 3], missing=0)
    assert "2(1,0) + 3(0,1) = e(N)" in proof_text(solve(game), markup="md")


def test_a_picture_never_takes_three_types_for_three_players(tmp_path):
    for result in results()[::2] + results()[-1:]:
        write_plot(result, tmp_path / "levels.svg", view="levels")
        assert "excess" in (tmp_path / "levels.svg").read_text()
    write_plot(solve(us_federal()), tmp_path / "default.svg")
    with pytest.raises(InputError, match="triangle"):
        write_plot(solve(us_federal()), tmp_path / "triangle.svg", view="triangle")
