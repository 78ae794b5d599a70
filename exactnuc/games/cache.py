"""An SQLite file that keeps a function's values, so that a run which stops can be resumed.

The table `game` has one row, which says whose values they are. The table `value` has a row for each
coalition, with its integer in hexadecimal, since that may have over 64 bits, and its exact value.
"""

import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import parse_rational, rational_text
from exactnuc.base.files import StrPath, require_path
from exactnuc.base.text import quoted

_SQLITE_MAGIC = b"SQLite format 3\0"
_APPLICATION_ID = b"xnuc"
_APPLICATION_ID_OFFSET = 68  # in SQLite's header
_LOCK_SECONDS = 1.0


class Cache:
    """An open cache, which is made if the file is missing or empty. It must be closed.

    Raises:
        InputError: The file is not a cache, is another game's, or cannot be used.
    """

    def __init__(
        self, path: StrPath, players: Sequence[str], counts: Sequence[int], kind: str
    ) -> None:
        require_path(path)
        self._place = f"the cache {quoted(os.fsdecode(path), 200)}"
        self._is_writing = False
        game = {"players": json.dumps(players), "counts": json.dumps(counts), "kind": kind}
        with self._explaining_errors():
            self._refuse_other_file(path)
            # An absolute path is never taken for one of SQLite's special names.
            self._database = sqlite3.connect(
                os.path.abspath(path), timeout=_LOCK_SECONDS, isolation_level=None
            )
            try:
                # Then SQLite needs no shared memory, which a network's drive cannot give it.
                self._database.execute("PRAGMA locking_mode = EXCLUSIVE")
                if self._database.execute("PRAGMA page_count").fetchone() == (0,):
                    self._create(game)
                self._refuse_other_game(game)
            except BaseException:
                self._database.close()
                raise

    def values(self) -> dict[int, Fraction]:
        """All that it holds, by coalition."""
        with self._explaining_errors():
            rows = self._database.execute("SELECT coalition, value FROM value")
            try:
                return {int(key, 16): parse_rational(text, "", len(text)) for key, text in rows}
            except (TypeError, ValueError) as error:
                raise InputError(f"{self._place} is damaged: a row is not a value") from error

    def start_writing(self) -> None:
        """Fail now, if at all, and not once a value has been paid for.

        With a write-ahead log, each value is a transaction that outlives a killed process, and yet
        does not wait for the disk.
        """
        with self._explaining_errors():
            self._database.execute("PRAGMA journal_mode = WAL")
            self._database.execute("PRAGMA synchronous = NORMAL")
        self._is_writing = True

    def keep(self, coalition: int, value: int | Fraction) -> None:
        row = f"{coalition:x}", rational_text(value)
        with self._explaining_errors():
            self._database.execute("INSERT OR REPLACE INTO value VALUES (?, ?)", row)

    def close(self) -> None:
        if self._is_writing:
            # Without its log, the file can be read where it cannot be written. If this fails, the
            # log stays and nothing is lost.
            with suppress(sqlite3.Error):
                self._database.execute("PRAGMA journal_mode = DELETE")
        self._database.close()

    def _refuse_other_file(self, path: StrPath) -> None:
        """Go by the header: SQLite may write to a database that it merely opens."""
        if not os.path.exists(path):
            return
        if os.path.isfile(path):
            with open(path, "rb") as stream:
                header = stream.read(_APPLICATION_ID_OFFSET + len(_APPLICATION_ID))
            is_ours = header[_APPLICATION_ID_OFFSET:] == _APPLICATION_ID
            if not header or (header.startswith(_SQLITE_MAGIC) and is_ours):
                return
        raise InputError(f"{self._place} is not a cache that exactnuc made; choose another name")

    def _create(self, game: dict[str, str]) -> None:
        execute = self._database.execute
        execute("BEGIN")
        execute(f"PRAGMA application_id = {int.from_bytes(_APPLICATION_ID)}")
        execute("CREATE TABLE game (players TEXT, counts TEXT, kind TEXT)")
        execute("CREATE TABLE value (coalition TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID")
        execute("INSERT INTO game VALUES (:players, :counts, :kind)", game)
        execute("COMMIT")

    def _refuse_other_game(self, game: dict[str, str]) -> None:
        stored = self._database.execute("SELECT players, counts, kind FROM game").fetchone()
        if stored is None:
            raise InputError(f"{self._place} is damaged: it names no game")
        for (key, given), made_for in zip(game.items(), stored, strict=True):
            if made_for != given:
                raise InputError(
                    f"{self._place} was made for the {key} {quoted(made_for, 200)}, not "
                    f"{quoted(given, 200)}; give each game a cache of its own"
                )

    @contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot use {self._place}: {error.strerror}") from error
        except sqlite3.Error as error:
            is_busy = getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
            cause = "another run is using it" if is_busy else error
            raise InputError(f"cannot use {self._place}: {cause}") from error
