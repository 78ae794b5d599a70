"""A game's fingerprint: the SHA-256 of its canonical form. No verdict depends on this file."""

import hashlib
import json
import struct
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm

from .coalitions import mask_of, written
from .games.family import Family
from .games.game import FileTable, Game, Table
from .games.listed import Partition, Restricted, Worths
from .games.rules import Airport, Bankruptcy, Flow, Skill, Voting
from .games.values_file import BINARY_ENCODINGS, Reader, ValuesFile
from .regions import is_corner

MAX_DECODED_PLAYERS = 16  # Past this, a binary file's entries are taken in bulk.
BATCH = 2**14
SIGN_BYTES = bytes([0x00] * 128 + [0xFF] * 128)  # by an entry's highest byte

Canonical = dict[str, object]  # a JSON object whose rationals are in lowest terms


def number_text(number: Fraction | int) -> str:
    """A rational in lowest terms. Decimal prints any number of digits, and str() does not."""
    if number.denominator == 1:
        return str(Decimal(number.numerator))
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"


def number_texts(numbers: Iterable[Fraction]) -> list[str]:
    """Each of some rationals."""
    return [number_text(number) for number in numbers]


def object_digest(canonical: Canonical) -> str:
    """The SHA-256 of JSON in ASCII, with sorted keys and no spaces."""
    text = json.dumps(canonical, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def text_digest(values: Iterable[Fraction]) -> str:
    """The SHA-256 of some rationals in lowest terms, one a line."""
    digest = hashlib.sha256()
    for value in values:
        digest.update(f"{number_text(value)}\n".encode())
    return digest.hexdigest()


def int64_denominator(values: Iterable[Fraction]) -> int | None:
    """The least common denominator, if it and all the numerators over it fit in int64."""
    denominator = 1
    lowest = highest = 0  # the extreme numerators so far
    for value in values:
        factor = lcm(denominator, value.denominator) // denominator
        denominator *= factor
        numerator = value.numerator * (denominator // value.denominator)
        lowest = min(lowest * factor, numerator)
        highest = max(highest * factor, numerator)
        if lowest < -(2**63) or max(highest, denominator) >= 2**63:
            return None
    return denominator


def int64_digest(values: Iterable[Fraction], denominator: int) -> str:
    """The SHA-256 of the numerators over a common denominator, as int64."""
    digest = hashlib.sha256()
    for value in values:
        digest.update(struct.pack("<q", value.numerator * (denominator // value.denominator)))
    return digest.hexdigest()


def canonical_table(encoding: str, denominator: int, sha256: str) -> Canonical:
    """What stands for a table's values in its fingerprint."""
    return {"encoding": encoding, "denominator": number_text(denominator), "sha256": sha256}


def batch_sizes(n: int) -> Iterator[int]:
    """How many entries to read at a time. The sizes add up to 2^n − 1."""
    return (min(BATCH, 2**n - start) for start in range(1, 2**n, BATCH))


def batches(reader: Reader, encoding: str, n: int) -> Iterator[tuple[int, ...]]:
    """The 2^n − 1 entries of an integer file, some at a time."""
    for count in batch_sizes(n):
        yield struct.unpack(f"<{count}{BINARY_ENCODINGS[encoding]}", reader.packed(count))


def file_sha256(file: ValuesFile) -> str:
    """The stated hash, which the caller has compared, or else that of the bytes in memory."""
    if file.sha256 is not None:
        return file.sha256
    digest = hashlib.sha256()
    with file.opened() as reader:
        while data := reader.read(2**20):
            digest.update(data)
    return digest.hexdigest()


def common_factor(file: ValuesFile, n: int) -> int:
    """What divides the denominator and every entry."""
    factor = file.denominator
    if factor > 1:
        with file.opened() as reader:
            entries = batches(reader, file.encoding, n)
            while factor > 1 and (batch := next(entries, None)):
                factor = gcd(factor, *batch)
            while factor == 1 and reader.read(2**20):  # A file must be read to its end.
                pass
    return factor


def widened(data: bytes, width: int) -> bytearray:
    """Little-endian signed integers as int64: each keeps its bytes, and its sign fills the rest."""
    wide = bytearray(len(data) // width * 8)
    for place in range(width):
        wide[place::8] = data[place::width]
    signs = data[width - 1 :: width].translate(SIGN_BYTES)
    if 0xFF in signs:
        for place in range(width, 8):
            wide[place::8] = signs
    return wide


def canonical_file(file: ValuesFile, n: int) -> Canonical | None:
    """What stands for a large binary file, found with no rational for each entry.

    Floats are hashed as they are, and integers as int64 in lowest terms. None if those do not fit.
    """
    if file.encoding == "float64":
        return canonical_table("float64", file.denominator, file_sha256(file))
    factor = common_factor(file, n)
    denominator = file.denominator // factor
    if denominator >= 2**63:
        return None
    if factor == 1 and file.encoding == "int64":
        return canonical_table("int64", denominator, file_sha256(file))
    digest = hashlib.sha256()
    with file.opened() as reader:
        if factor == 1:
            width = struct.calcsize(f"<{BINARY_ENCODINGS[file.encoding]}")
            for count in batch_sizes(n):
                digest.update(widened(reader.packed(count), width))
        else:
            for batch in batches(reader, file.encoding, n):
                digest.update(struct.pack(f"<{len(batch)}q", *[entry // factor for entry in batch]))
    return canonical_table("int64", denominator, digest.hexdigest())


def canonical_values(game: Game) -> Canonical:
    """The hash of a table's values as int64 if they fit, and else as text."""
    if isinstance(game.function, FileTable) and game.size > MAX_DECODED_PLAYERS:
        file = game.function.file
        in_bulk = None if file.encoding == "text" else canonical_file(file, game.size)
        if in_bulk is not None:
            return in_bulk
    with game.listing() as values:
        denominator = int64_denominator(values)
        for _ in values:  # A file must be read to its end.
            pass
    with game.listing() as values:
        if denominator is None:
            return canonical_table("text", 1, text_digest(values))
        return canonical_table("int64", denominator, int64_digest(values, denominator))


def canonical_vote(vote: Voting) -> Canonical:
    """Always `rules`, even for one; and `any` only for several alternatives."""
    listed: list[Canonical] = []
    for alternative in vote.alternatives:
        rules = [
            {"weights": number_texts(rule.weights.entries()), "quota": number_text(rule.quota)}
            for rule in alternative
        ]
        listed.append({"rules": rules})
    return listed[0] if len(listed) == 1 else {"any": listed}


def canonical_worths(worths: Worths) -> Canonical:
    """`coalitions` and `values`, in binary order."""
    ordered = sorted(worths, key=mask_of)
    return {
        "coalitions": [written(coalition) for coalition in ordered],
        "values": number_texts(worths[coalition] for coalition in ordered),
    }


def canonical_partition(game: Partition, n: int) -> Canonical:
    """A matrix keeps its order, and edges are in binary order."""
    if game.name == "assignment":
        rows, columns = range(game.rows), range(game.rows, n)
        matrix = [number_texts(game.worths[row, column] for column in columns) for row in rows]
        return {"type": game.name, "matrix": matrix}
    if game.name == "matching":
        pairs = sorted((each for each in game.worths if len(each) == 2), key=mask_of)
        edges = [[*written(pair), number_text(game.worths[pair])] for pair in pairs]
        return {"type": game.name, "edges": edges}
    return {"type": game.name, **canonical_worths(game.worths)}


def canonical_function(game: Game) -> Canonical:
    """`type` and that type's keys. Each set of skills is sorted, with no repeats."""
    match game.function:
        case Restricted(stands_for=Partition() as whole) | (Partition() as whole):
            return canonical_partition(whole, game.size)
        case Restricted(values=values):
            return {"type": "restricted", **canonical_worths(values)}
        case Table():
            return {"type": "table", **canonical_values(game)}
        case Voting() as vote:
            return {"type": "voting", **canonical_vote(vote)}
        case Bankruptcy(estate=estate, claims=claims):
            amounts = number_texts(claims.entries())
            return {"type": "bankruptcy", "estate": number_text(estate), "claims": amounts}
        case Airport(costs=costs):
            return {"type": "airport", "costs": number_texts(costs.entries())}
        case Skill() as rule:
            tasks = [
                {"needs": sorted(needs), "value": number_text(value)}
                for needs, value in zip(rule.needs, rule.task_values.entries(), strict=True)
            ]
            return {"type": "skill", "skills": list(map(sorted, rule.skills)), "tasks": tasks}
        case Flow() as flow:
            arcs = [
                {"from": arc.tail, "to": arc.head, "capacity": number_text(capacity)}
                for arc, capacity in zip(flow.arcs, flow.capacities.entries(), strict=True)
            ]
            return {"type": "flow", "source": flow.source, "sink": flow.sink, "arcs": arcs}
    raise TypeError(f"{type(game.function).__name__} has no canonical form")


def game_fingerprint(game: Game) -> str:
    """The SHA-256 of the game's canonical form."""
    constraints = [
        {"coefficients": number_texts(a), "relation": relation, "value": number_text(b)}
        for a, relation, b in game.constraints
    ]
    common: Canonical = {"kind": game.kind, "players": game.players, "constraints": constraints}
    if game.coalitions.are_profiles:
        common["counts"] = game.coalitions.counts
    return object_digest(common | canonical_function(game))


def family_fingerprint(family: Family) -> str:
    """The SHA-256 of a family's canonical form: the range as given, and a single term bare."""
    values: list[object] = []
    for value in family.values:
        terms = [number_texts(term) for term in value.terms]
        values.append(terms[0] if len(terms) == 1 else {value.operation: terms})
    canonical: Canonical = {
        "type": "family",
        "kind": family.kind,
        "players": family.players,
        "parameters": family.parameters,
        "values": values,
    }
    if family.where is None:
        canonical["corners"] = [number_texts(g[1:]) for g in family.range if is_corner(g)]
        canonical["rays"] = [number_texts(g[1:]) for g in family.range if not is_corner(g)]
    else:
        canonical["where"] = [list(map(number_texts, pair)) for pair in family.where]
    return object_digest(canonical)
