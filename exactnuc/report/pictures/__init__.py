"""Pictures of a certificate. matplotlib is imported only when one is drawn."""

from contextlib import ExitStack
from typing import TYPE_CHECKING, cast

from exactnuc.base.errors import InputError
from exactnuc.base.files import StrPath, atomic_writer, refuse_overwriting
from exactnuc.base.text import quoted
from exactnuc.report.sources import Evidence, checked, suffix_among

if TYPE_CHECKING:
    from exactnuc.jobs.compare import Comparison

VIEWS = ("triangle", "levels", "bars", "shares")
_FORMATS = ("pdf", "svg", "png")


def write_plot(
    certificate: "Evidence | Comparison", path: StrPath, *, view: str | None = None
) -> None:
    """Draw a result, a certificate or a certificate's path. It is checked first.

    Args:
        certificate: Of a game or a family; or a comparison, or the folder in which one is saved.
        path: A name that ends in .pdf, .svg or .png.
        view: "triangle" for three players, "levels" of excess or "bars" for any game, or "shares"
            against a family's one parameter. By default, shares for a family, the triangle for
            three players, bars for a comparison or above 12 players, and otherwise levels.

    Raises:
        InputError: The certificate is unreadable or invalid, the view does not suit it, or
            matplotlib is not installed.
    """
    file_format = suffix_among(path, _FORMATS, "a picture")
    if view is not None and view not in VIEWS:
        raise InputError(
            f"the view is 'triangle', 'levels', 'bars' or 'shares', not {quoted(view)}"
        )
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise InputError("pictures need matplotlib: pip install matplotlib") from error
    from exactnuc.report.comparisons import checked_comparison, is_comparison
    from exactnuc.report.pictures.style import house_style, save
    from exactnuc.report.pictures.views import draw, draw_comparison

    with ExitStack() as stack:
        stack.enter_context(house_style())
        if is_comparison(certificate):
            table, files = stack.enter_context(checked_comparison(certificate))
            refuse_overwriting(path, files)
            figure = draw_comparison(table, view)
        else:
            source = stack.enter_context(checked(cast(Evidence, certificate)))
            refuse_overwriting(path, source.files)
            figure = draw(source.claim, view)
        with atomic_writer(path) as stream:
            save(figure, stream, file_format)
