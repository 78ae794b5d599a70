"""The members of a JSON document or an archive, and the paths that name them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from exactnuc.base.text import quoted
from exactnuc.formats.choices import PointerError
from exactnuc.formats.contents import ReadContext

_COLLECTIONS = (list, dict, np.ndarray)
_MAX_LISTED = 20
_MAX_OBJECTS_IN_A_LIST = 1_000


@dataclass(frozen=True)
class Member:
    value: Any
    name: str = ""
    parent: "Member | None" = None

    @property
    def lineage(self) -> list["Member"]:
        """The member itself, then each that holds it."""
        return [self, *(self.parent.lineage if self.parent else [])]

    @property
    def path(self) -> str:
        return ".".join(member.name for member in reversed(self.lineage[:-1]))

    @property
    def holder(self) -> Any:
        return self.parent.value if self.parent else None

    @property
    def siblings(self) -> Mapping[str, Any]:
        if not isinstance(self.holder, Mapping):
            return {}
        return {name: part for name, part in self.holder.items() if name != self.name}

    def children(self) -> Iterator["Member"]:
        """Those that hold more than one thing. A list's are numbered from 0."""
        if isinstance(self.value, Mapping):
            parts = list(self.value.items())
        elif isinstance(self.value, list) and all(isinstance(x, Mapping) for x in self.value):
            parts = list(enumerate(self.value[:_MAX_OBJECTS_IN_A_LIST]))
        else:
            parts = []
        return (Member(part, str(name), self) for name, part in parts if is_collection(part))


def is_collection(value: object) -> bool:
    return isinstance(value, _COLLECTIONS)


def found_in(member: Member, is_wanted: Callable[[Member], bool]) -> list[Member]:
    """The outermost members that are wanted, which may be this one."""
    if is_wanted(member):
        return [member]
    return [found for child in member.children() for found in found_in(child, is_wanted)]


def pointed_member(
    document: Any, choices: Callable[[Member], list[Member]], context: ReadContext
) -> Member:
    """The member that the user named, or else the whole document."""
    root = Member(document)
    if (key := context.follow("key")) is None:
        return root
    if member := _at(root, key):
        return member
    if members := [member for member in choices(root) if member is not root]:
        raise choose_member(f"there is no list or object {quoted(key)}", members, context)
    raise PointerError(
        f"{context.flag('key')} has no meaning here: {context.source} has no member {quoted(key)}, "
        "nor any other to choose"
    )


def _at(member: Member, path: str) -> Member | None:
    """A name may itself have a dot in it."""
    for child in member.children():
        if path == child.name:
            return child
    for child in member.children():
        rest = path.removeprefix(child.name + ".")
        if rest != path and (found := _at(child, rest)):
            return found
    return None


def choose_member(cause: str, members: Sequence[Member], context: ReadContext) -> PointerError:
    paths = ", ".join(quoted(member.path, 200) for member in members[:_MAX_LISTED])
    more = ", …" if len(members) > _MAX_LISTED else ""
    return PointerError(f"{context.source}: {cause}; {context.choose('key', paths + more)}")
