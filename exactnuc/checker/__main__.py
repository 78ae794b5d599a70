"""Exit codes: 0 valid, 1 invalid, 2 unreadable, 3 crashed. The worst file decides."""

import sys
from importlib import import_module
from pathlib import Path
from textwrap import indent

if not __package__:
    # `python checker FILE` runs this file outside its package, so import the folder by name.
    folder = Path(__file__).resolve().parent
    sys.path[0] = str(folder.parent)
    __package__ = import_module(folder.name).__name__
    __spec__ = None
    del sys.path[0]

from . import Invalid, Unreadable, load, validate

USAGE = "usage: python checker [--plain] FILE..."


def say(text: str) -> None:
    """Print, with an escape for each character that the terminal lacks."""
    encoding = sys.stdout.encoding
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def check_file(name: str, plain: bool) -> int:
    """Print what the file proves, or why it proves nothing, and return its exit code."""
    try:
        statement = validate(load(name), folder=Path(name).parent, plain=plain)
    except Invalid as error:
        say(f"{name!r}: Invalid: {error}")
        return 1
    except Unreadable as error:
        say(f"{name!r}: Unreadable: {error}")
        return 2
    say(f"{name!r}: valid.\n{indent(statement, '  ')}")
    return 0


def main(arguments: list[str]) -> int:
    """Check each file, and return the highest exit code."""
    names = [argument for argument in arguments if argument != "--plain"]
    if not names or names in (["-h"], ["--help"]):
        print(USAGE, file=sys.stderr)
        return 2
    return max(check_file(name, plain="--plain" in arguments) for name in names)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except Exception as error:  # Python's own exit code, 1, would read as a verdict.
        print(f"the checker crashed: {error!r}", file=sys.stderr)
        sys.exit(3)
