"""A certificate's JSON object, and the one or two files that hold it."""

import hashlib
import os
import struct
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from exactnuc import checker
from exactnuc.certificate.layout import json_text
from exactnuc.errors import InputError, LimitError
from exactnuc.exact.rationals import certified_number, ratio_text
from exactnuc.files import StrPath, atomic_writer, require_path, write_text

TableBytes = Callable[[], Iterable[bytes | memoryview]]

_MOST_EMBEDDED_BYTES = 200 << 20  # the checker reads 256 MiB


class Certificate(dict[str, Any]):
    """A certificate's JSON object.

    Above 16 players a table is not in the object: `save` writes it to a file beside it.
    """

    def __init__(
        self,
        document: Mapping[str, Any] = {},
        *,
        table: TableBytes | None = None,
        folder: Path | None = None,
    ) -> None:
        super().__init__(document)
        self.table = table
        self.folder = folder

    @classmethod
    def load(cls, path: StrPath) -> "Certificate":
        """Read a certificate file, without checking what it claims."""
        require_path(path)
        try:
            document = checker.load(path)
        except (checker.Invalid, checker.Unreadable) as error:
            raise InputError(f"{path}: {error}") from error
        if not isinstance(document, dict):
            raise InputError(f"{path}: a certificate is a JSON object")
        return cls(document, folder=Path(path).absolute().parent)

    def text(self) -> str:
        """The JSON text, in the layout that `save` writes, and with an unsaved table in it.

        Raises:
            LimitError: The table is too large for one file.
        """
        game = self.get("game", {})
        if "values_file" not in game or "name" in game["values_file"]:
            return json_text(self)
        embedded = {key: part for key, part in game.items() if key != "values_file"}
        return json_text(self | {"game": embedded | {"values": self._table_texts()}})

    def _table_texts(self) -> list[str]:
        file = self["game"]["values_file"]
        denominator = certified_number(file["denominator"]).numerator
        texts: list[str] = []
        length = 0
        for chunk in self._table_bytes():
            if file["encoding"] == "text":
                block = bytes(chunk).decode().split()
            else:
                entries = struct.iter_unpack("<q", chunk)
                block = [ratio_text(entry, denominator) for (entry,) in entries]
            texts += block
            length += sum(map(len, block)) + len('"", ') * len(block)
            if length > _MOST_EMBEDDED_BYTES:
                raise LimitError("this table is too large for one JSON text; use save(path)")
        return texts

    def save(self, path: StrPath) -> None:
        """Write the certificate, and its values file if it has one, whole or not at all."""
        game = self.get("game", {})
        if "values_file" not in game:
            write_text(path, self.text())
            return
        require_path(path)
        if Path(os.path.realpath(path)).parent != Path(os.path.realpath(Path(path).parent)):
            raise InputError(
                f"cannot write {path}: it is a link into another folder, and the values file must "
                "lie beside the certificate"
            )
        file = game["values_file"]
        digest = hashlib.sha256()
        # The hash in the name keeps the values of other games and certificates safe.
        with atomic_writer(path) as stream:
            with atomic_writer(path, rename=lambda: _name(path, digest)) as values:
                for chunk in self._table_bytes():
                    digest.update(chunk)
                    values.write(chunk)
                if file.get("sha256", digest.hexdigest()) != digest.hexdigest():
                    raise InputError("the values file does not have the stated SHA-256")
            file = {"name": _name(path, digest), "sha256": digest.hexdigest()} | {
                key: file[key] for key in ("encoding", "denominator")
            }
            stream.write(json_text(self | {"game": game | {"values_file": file}}).encode())

    def _table_bytes(self) -> Iterable[bytes | memoryview]:
        if self.table is not None:
            yield from self.table()
            return
        name = self["game"]["values_file"].get("name")
        if not isinstance(name, str) or self.folder is None or Path(name).name != name:
            raise InputError("this certificate has lost its table; save the one in the result")
        with open(self.folder / name, "rb") as stream:
            yield from iter(partial(stream.read, 1 << 20), b"")


def _name(certificate: StrPath, digest: "hashlib._Hash") -> str:
    stem = "".join(c if c.isalnum() or c in "-_" else "_" for c in Path(certificate).stem[:100])
    return f"{stem}.{digest.hexdigest()[:12]}.values"
