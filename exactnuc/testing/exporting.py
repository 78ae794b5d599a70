"""The corpus as plain files, for test suites in other languages."""

import csv
import io
from decimal import Decimal
from pathlib import Path

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.rationals import decimal_text, rational_texts
from exactnuc.base.files import atomic_folder, write_files
from exactnuc.games.orders import require_order
from exactnuc.jobs.nucleolus import verify
from exactnuc.testing.catalogue import CorpusGame, corpus
from exactnuc.testing.values import decimal_lines, listed_values

_COLUMNS = ("name", "players", "order", "nucleolus", "prenucleolus", "mistake", "exposes", "source")
_README = """\
Small profit games with their exact answers, written by `exactnuc corpus`.

index.csv                     a row for each game, with its answers as exact fractions
NAME/values.txt               the 2^n - 1 values in {order} order, one exact decimal a line
NAME/nucleolus.txt            the n shares, one a line, to 17 significant digits
NAME/nucleolus.json           their certificate, for `exactnuc check`
NAME/prenucleolus.txt, .json  the same for the prenucleolus

A game with no imputation has no nucleolus files, and that column is empty in its row.
"""


def export_corpus(folder: Path, order: str) -> int:
    """Write every game, and return their number. No file that is already there is changed."""
    games = corpus(pre=True)
    files = {"README.txt": _README.format(order=require_order(order))}
    files["index.csv"] = _index(games, order)
    for entry in games:
        files |= {f"{entry.name}/{name}": text for name, text in _files(entry, order).items()}
    with atomic_folder(folder, may_be_used=True) as draft:
        write_files(draft, {name: text.encode() for name, text in files.items()})
    return len(games)


def _files(entry: CorpusGame, order: str) -> dict[str, str]:
    files = {"values.txt": decimal_lines(listed_values(entry.game, order))}
    for concept, shares in (("nucleolus", entry.nucleolus), ("prenucleolus", entry.prenucleolus)):
        if shares is None:
            continue
        result = verify(entry.game, shares, pre=concept == "prenucleolus")
        if not result:
            raise InternalError(f"the corpus has a wrong {concept} for {entry.name}")
        files[f"{concept}.txt"] = "".join(f"{Decimal(decimal_text(x, 17)):f}\n" for x in shares)
        files[f"{concept}.json"] = result.certificate.text()
    return files


def _index(games: tuple[CorpusGame, ...], order: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_COLUMNS)
    for entry in games:
        answers = [" ".join(rational_texts(x or ())) for x in (entry.nucleolus, entry.prenucleolus)]
        size = len(entry.game.players)
        writer.writerow(
            [entry.name, size, order, *answers, entry.mistake, entry.exposes, entry.source]
        )
    return text.getvalue()
