"""A certificate's JSON object, and the one or two files that hold it."""

import hashlib
import json
import os
import struct
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from exactnuc import checker
from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import certified_number, ratio_text
from exactnuc.base.files import StrPath, atomic_writer, require_path, write_text

TableBytes = Callable[[], Iterable[bytes | memoryview]]

_MOST_EMBEDDED_BYTES = 200 << 20  # the checker reads 256 MiB
_VERSION_1_ENCODINGS = ("int64", "text")
_INTEGER_FORMATS = {"int8": "<b", "int16": "<h", "int32": "<i", "int64": "<q"}

_LINE_WIDTH = 100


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
        self._version_without_file: int | None = None

    @classmethod
    def with_table(cls, document: Mapping[str, Any], table: TableBytes) -> "Certificate":
        """A certificate whose values file is still to be written, in the version that it needs."""
        certificate = cls(document, table=table)
        if document["game"]["values_file"]["encoding"] not in _VERSION_1_ENCODINGS:
            certificate._version_without_file = document["version"]
            certificate["version"] = max(document["version"], 2)
        return certificate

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
        document = self | {"game": embedded | {"values": self._table_texts()}}
        if self._version_without_file is not None:
            document["version"] = self._version_without_file
        return json_text(document)

    def _table_texts(self) -> list[str]:
        file = self["game"]["values_file"]
        denominator = certified_number(file["denominator"]).numerator
        texts: list[str] = []
        length = 0
        for chunk in self._table_bytes():
            block = _entry_texts(chunk, file["encoding"], denominator)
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


def _entry_texts(chunk: bytes | memoryview, encoding: str, denominator: int) -> list[str]:
    if encoding == "text":
        return bytes(chunk).decode().split()
    if encoding == "float64":
        decimals = (Decimal(repr(entry)) for (entry,) in struct.iter_unpack("<d", chunk))
        return [ratio_text(*decimal.as_integer_ratio()) for decimal in decimals]
    entries = struct.iter_unpack(_INTEGER_FORMATS[encoding], chunk)
    return [ratio_text(entry, denominator) for (entry,) in entries]


def _name(certificate: StrPath, digest: "hashlib._Hash") -> str:
    stem = "".join(c if c.isalnum() or c in "-_" else "_" for c in Path(certificate).stem[:100])
    return f"{stem}.{digest.hexdigest()[:12]}.values"


def json_text(document: object) -> str:
    """Deterministic JSON that breaks a part over lines only where it is too long for one."""
    return _laid_out(document, "", 0) + "\n"


def _laid_out(part: object, indent: str, taken: int) -> str:
    line = json.dumps(part)
    if not part or len(indent) + taken + len(line) < _LINE_WIDTH:
        return line
    inner = indent + "  "
    if isinstance(part, dict):
        items = []
        for key, value in part.items():
            label = f"{json.dumps(key)}: "
            items.append(inner + label + _laid_out(value, inner, len(label)))
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(part, list) and isinstance(part[0], dict):
        items = [inner + _laid_out(item, inner, 0) for item in part]
        return "[\n" + ",\n".join(items) + f"\n{indent}]"
    return line
