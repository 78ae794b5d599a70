"""The library's files, as modules that can stand in one file."""

import re
from importlib import resources

DEFINITIONS = "Definitions"
# Each needs only those before it. RealNumbers is left out, since Coq's reals rest on axioms.
PROOFS = (
    "Arithmetic",
    "Lexicographic",
    "Consistency",
    "Vectors",
    "Spans",
    "Excesses",
    "Steps",
    "NucleolusChecker",
    "CoreChecker",
    "Tables",
    "Demands",
    "Bankruptcies",
    "Airports",
    "Search",
    "Votes",
)

_REQUIRE = re.compile(r"^From (Coq|Exactnuc) Require Import (.+)\.$", re.MULTILINE)


def source(name: str) -> str:
    return resources.files("exactnuc.report.coq").joinpath(f"{name}.v").read_text(encoding="utf-8")


def standard_modules() -> list[str]:
    """What the library takes from Coq's own. A file must load these outside any module."""
    lines = _REQUIRE.findall("".join(map(source, (DEFINITIONS, *PROOFS))))
    return sorted({name for origin, names in lines if origin == "Coq" for name in names.split()})


def as_module(name: str) -> str:
    body = _REQUIRE.sub(r"Import \2.", source(name))
    return f"Module {name}.\n{body}End {name}.\n"
