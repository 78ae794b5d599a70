"""JSON text that a person can read."""

import json

_LINE_WIDTH = 100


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
