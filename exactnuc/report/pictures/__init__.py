"""Pictures of a certificate. matplotlib is imported only when one is drawn."""

from exactnuc.errors import InputError
from exactnuc.files import StrPath, atomic_writer, refuse_overwriting
from exactnuc.report.sources import Evidence, checked, suffix_among
from exactnuc.text import quoted

VIEWS = ("triangle", "levels", "shares")
_FORMATS = ("pdf", "svg", "png")


def write_plot(certificate: Evidence, path: StrPath, *, view: str | None = None) -> None:
    """Draw a result, a certificate or a certificate's path. It is checked first.

    Args:
        certificate: Of a game or a family.
        path: A name that ends in .pdf, .svg or .png.
        view: "triangle" for three players, "levels" of excess for any game, or "shares" against a
            family's one parameter. By default, shares for a family, the triangle for three
            players, and otherwise levels.

    Raises:
        InputError: The certificate is unreadable or invalid, the view does not suit it, or
            matplotlib is not installed.
    """
    file_format = suffix_among(path, _FORMATS, "a picture")
    if view is not None and view not in VIEWS:
        raise InputError(f"the view is 'triangle', 'levels' or 'shares', not {quoted(view)}")
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise InputError("pictures need matplotlib: pip install matplotlib") from error
    from exactnuc.report.pictures.style import house_style, save
    from exactnuc.report.pictures.views import draw

    with checked(certificate) as source, house_style():
        refuse_overwriting(path, source.files)
        figure = draw(source.claim, view)
        with atomic_writer(path) as stream:
            save(figure, stream, file_format)
