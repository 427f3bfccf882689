"""The recorded files. An entry is a line at the margin, with what the release did indented below it."""

import json
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

Facts = dict[str, list[str]]


@dataclass
class Entry:
    place: str
    heading: str
    lines: list[str] = field(default_factory=list)

    def facts(self) -> Facts:
        """Each is `name: word...`, and goes on in any lines that are indented further."""
        pairs = (line.split(":", 1) for line in "\n".join(self.lines).replace("\n  ", " ").splitlines())
        return {name: words.split() for name, words in pairs}

    def record(self, facts: Facts) -> None:
        self.lines = [line for name, words in facts.items() if words for line in textwrap.wrap(
            f"{name}: {' '.join(words)}", 118, subsequent_indent="  ", break_on_hyphens=False)]

    def losses(self, found: Facts) -> Iterator[str]:
        """Every recorded word must still be found. Columns must also keep their places."""
        if not self.lines:
            yield "nothing is recorded"
        for name, words in self.facts().items():
            now = found.get(name, [])
            lost = [word for word in words if word not in now]
            if lost or (name == "columns" and now[:len(words)] != words):
                yield f"{name}: expected {' '.join(lost or words)}; found {' '.join(now) or 'nothing'}"


def read_entries(path: Path) -> list[Entry]:
    entries: list[Entry] = []
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        if line.startswith("  "):
            entries[-1].lines.append(line[2:])
        else:
            entries.append(Entry(f"{path.name}:{number}", line))
    return entries


def write_entries(path: Path, entries: list[Entry]) -> None:
    path.write_text("".join("\n  ".join([entry.heading, *entry.lines]) + "\n" for entry in entries), "utf-8")


def json_shape(text: str) -> Facts:
    """The keys of each object of a document, with every type that their values have."""
    shape: dict[str, dict[str, None]] = {}

    def visit(parent: str, key: str, value: object) -> None:
        shape.setdefault(f"json {parent}".strip(), {})[f"{key}={kinds[type(value)]}"] = None
        if isinstance(value, dict):
            for name, member in value.items():
                visit(f"{parent}.{key}".lstrip("."), name, member)
        elif isinstance(value, list):
            for item in value:
                visit(parent, key + "[]", item)

    kinds = {dict: "object", list: "array", str: "string", int: "integer", float: "number", bool: "boolean",
             type(None): "null"}
    try:
        visit("", "$", json.loads(text))
    except json.JSONDecodeError:
        return {}
    # Whether there is anything to warn of is no part of the interface.
    return {name: [word for word in words if word != "warnings[]=string"] for name, words in shape.items()}
