"""The forms in which a game is written. The command line loads this, so it stays light."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OutputForm:
    #: The name of a function in `formats.writing`, from a game and an order to pieces of text.
    writer: str
    #: The extension of an output file that asks for this form.
    suffix: str | None = None
    #: None where the text does not name the coalitions, so that the user must choose.
    default_order: str | None = None
    max_players: int = 24
    #: Whether a family, or a game that is no table, is written as it is described.
    keeps_description: bool = False
    holds_constraints: bool = False
    holds_names: bool = True
    holds_kind: bool = True


FORMS = {
    "json": OutputForm(
        "json_table", ".json", "binary", keeps_description=True, holds_constraints=True
    ),
    "table": OutputForm("json_table", None, "binary", holds_constraints=True),
    "csv": OutputForm("csv_rows", ".csv", "size", max_players=20),
    "list": OutputForm("plain_list", ".txt", holds_names=False, holds_kind=False),
    "r": OutputForm("r_vector", ".r", holds_names=False),
    "matlab": OutputForm("matlab_vector", ".m", holds_names=False),
}
