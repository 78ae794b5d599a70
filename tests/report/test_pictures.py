"""What the pictures show, and that their files repeat."""

from fractions import Fraction

import matplotlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import InputError, solve
from exactnuc.report import write_plot
from exactnuc.report.allocations import Allocation
from exactnuc.report.pictures.style import GREEN, Scale, house_style
from exactnuc.report.pictures.triangle import core_corners, least_core_value
from exactnuc.report.pictures.views import draw
from exactnuc.report.sources import checked
from tests.report.examples import BUILDERS, example, family, table

pytestmark = pytest.mark.filterwarnings("error")
NO_PICTURE = {
    **dict.fromkeys(["cases", "cases-cost", "cases-large"], "needs one parameter"),
    "balanced": "no picture",
    "balanced-t0": "no picture",
    "unbalanced": "no picture",
    "cuts": "needs one parameter",
}


def axes_of(certificate, view=None):
    with checked(certificate) as source, house_style():
        return draw(source.claim, view).axes[0]


def lines_of(axes):
    return {line.get_label().strip(): line.get_xydata().tolist() for line in axes.lines}


def case_of(certificate):
    with checked(certificate) as source:
        return Allocation.of(source.claim)


@pytest.mark.parametrize("name", BUILDERS)
def test_every_certificate_is_drawn_or_refused_by_name(name):
    if name in NO_PICTURE:
        with pytest.raises(InputError, match=NO_PICTURE[name]):
            axes_of(example(name))
    else:
        assert axes_of(example(name)).get_legend().get_texts()


@pytest.mark.parametrize(
    ("name", "view", "message"),
    [
        ("alone", "levels", "one player"),
        ("six", "triangle", "needs 3 players"),
        ("talmud", "levels", "needs one game"),
    ],
)
def test_a_view_that_does_not_suit_is_refused(name, view, message, tmp_path):
    with pytest.raises(InputError, match=message):
        write_plot(example(name), tmp_path / "figure.svg", view=view)


@pytest.mark.parametrize(
    ("suffix", "start"), [("pdf", b"%PDF"), ("svg", b"<?xm"), ("png", b"\x89PNG")]
)
def test_files_repeat_whatever_the_settings_and_the_date(suffix, start, tmp_path, monkeypatch):
    first, second = tmp_path / f"first.{suffix}", tmp_path / f"second.{suffix}"
    write_plot(example("foreign"), first)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True}):
        write_plot(example("foreign"), second)
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes().startswith(start)
    assert b"/Type3" not in first.read_bytes()


@pytest.mark.parametrize("view", ["triangle", "levels", "shares"])
def test_names_are_never_mathematics(view, tmp_path):
    names = [r"$\oops$", "_b", "$x^$"]
    game = table([1, 1, 1, 7, 4, 5, 12], players=names)
    if view == "shares":
        game = family([0] * 6 + ["t"], parameters={"t": [0, 1]}, players=names)
    write_plot(solve(game), tmp_path / "figure.svg", view=view)
    assert all(name in (tmp_path / "figure.svg").read_text(encoding="utf-8") for name in names)


def test_the_core_and_the_least_core_of_the_papers_game():
    case = case_of(example("paper"))
    # 1 <= x1 <= 7, 1 <= x2 <= 8 and 1 <= x3 <= 5, with a total of 12.
    assert core_corners(case, 0) == [
        (1, 6, 5),
        (1, 8, 3),
        (3, 8, 1),
        (6, 1, 5),
        (7, 1, 4),
        (7, 4, 1),
    ]
    assert core_corners(case, -2) == [(3, 6, 3), (5, 4, 3)]
    assert core_corners(case, Fraction(-201, 100)) == []


@given(
    st.lists(st.integers(-9, 9), min_size=7, max_size=7),
    st.sampled_from(["profit", "cost"]),
    st.booleans(),
)
def test_the_least_core_is_at_the_prenucleoluss_first_level(values, kind, per_capita):
    result = solve(table(values, kind=kind), pre=True, per_capita=per_capita)
    case = case_of(result)
    assert least_core_value(case) == result.steps[0].excess
    corners = core_corners(case, result.steps[0].excess)
    for player, share in enumerate(result.payoff):
        ends = [corner[player] for corner in corners]
        assert min(ends) <= share <= max(ends)


def test_the_triangle_puts_each_payoff_at_its_mixture_of_the_corners():
    axes = axes_of(example("constrained-refuted"))
    corners = [note.xy for note in axes.texts[:3]]
    for name, payoff in [("refuted payoff", (6, 3, 3)), ("better payoff", (5, 4, 3))]:
        place = [
            sum((x - 1) / 9 * c[k] for x, c in zip(payoff, corners, strict=True)) for k in (0, 1)
        ]
        assert lines_of(axes)[f"{name} {payoff}"] == [pytest.approx(place)]
    assert list(axes.texts[3].xy) == pytest.approx(place)


def test_an_arrow_too_short_to_see_says_so():
    assert any("not to scale" in name for name in lines_of(axes_of(example("cost-refuted"))))


def test_levels_are_the_excesses():
    lines = lines_of(axes_of(example("paper"), "levels"))
    assert [excess for excess, _ in lines["nucleolus"]] == [-2, -2, -3, -3, -3, -4]
    lines = lines_of(axes_of(example("college"), "levels"))
    assert {level for _, level in lines["level of a proved step"]} == {268 / 538}


def test_shares_follow_the_talmud():
    lines = lines_of(axes_of(example("talmud")))
    assert dict(lines["B"]) == {0: 0, 150: 50, 250: 100, 350: 100, 450: 150, 600: 200}


def test_no_constraint_strikes_through_a_corners_label():
    axes = axes_of(example("constrained"))
    labels = [text for text in axes.texts if text.get_text()]
    assert len(labels) == 3
    for label in labels:
        assert label.get_bbox_patch().get_facecolor() == (1, 1, 1, 1)
        assert all(line.zorder < label.zorder for line in axes.lines if line.get_color() == GREEN)
        (least,) = (line for line in axes.lines if line.get_label().startswith("least core"))
        assert least.zorder > label.zorder


def test_no_line_crosses_a_stretch_with_no_imputation():
    gapped = family([1, 0, "max(t, -t)"], parameters={"t": [-3, 3]})
    spans = [tuple(line.get_xdata()) for line in axes_of(solve(gapped)).lines]
    assert (-3, -1) in spans
    assert not any(min(span) < 0 < max(span) for span in spans)


def test_a_scale_tells_apart_numbers_that_floats_cannot():
    low, high = Fraction(10**400), 10**400 + Fraction(1, 10**400)
    scale = Scale([low, high])
    assert scale(high) - scale(low) == pytest.approx(1)
    assert scale.title("excess") == "excess above ≈1e+400, in units of 1e-400"
