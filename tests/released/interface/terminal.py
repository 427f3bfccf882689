"""What the commands do: each step of a session, and then each command's usage."""

import csv
import re
import shlex
from dataclasses import dataclass

from .entries import Facts, json_shape
from .office import Office

WRONG_USAGE = 2
# One use of a command: each parameter's name, with the words that give it.
Use = list[tuple[str, list[str]]]


@dataclass
class Parameter:
    name: str
    value: str
    required: bool
    repeats: bool


def read_synopsis(line: str) -> tuple[str, list[Parameter]]:
    """Reads `tuos defer RUN --member=ID... [--waive-interest]`."""
    words = line.split()[1:]
    command = [word for word in words if word[0].islower()]
    return " ".join(command), [Parameter(*word.strip("[].").partition("=")[::2], word[0] != "[", word.endswith("..."))
                               for word in words[len(command):]]


def with_value(use: Use, name: str, value: str) -> Use:
    return [(each, [*words[:-1], value] if each == name else words) for each, words in use]


def output_facts(text: str) -> Facts:
    header = text.partition("\n")[0]
    if re.fullmatch(r"[a-z0-9_]+(,[a-z0-9_]+)*", header):
        return {"columns": header.split(",")}
    return json_shape(text) or {"prints": ["text"] if text else []}


class Terminal:
    def __init__(self, office: Office, synopses: list[str]) -> None:
        self.office = office
        self.parameters = dict(map(read_synopsis, synopses))
        # The session's steps that were no wrong usage.
        self.uses: dict[str, list[Use]] = {command: [] for command in self.parameters}

    def step(self, line: str) -> Facts:
        office = self.office
        words = shlex.split(office.filled(line))
        variables = dict(word.split("=", 1) for word in words[:words.index("tuos")])
        words = words[len(variables) + 1:]
        as_given = not words or bool({"--format", "--help", "help", "--version", "--"} & set(words))
        # The release ignored this command's --format, which docs/upgrade.md lists as a corrected result.
        as_given = as_given or words[:2] == ["ledger", "journal"]
        head, files = office.head(), office.files()
        done = office.run(words if as_given else [*words, "--format", "csv"], **variables)
        office.show(done.stdout, done.stderr)
        written = {re.sub(r"\d+", "N", path.name) for path in office.files() - files}
        facts = {"exit": [str(done.returncode)], "records": office.recorded_after(head),
                 "writes": sorted(written) or ["nothing"], **output_facts(done.stdout)}
        if done.returncode not in (0, 3):
            facts["complains"] = ["stderr"] if done.stderr else []
        if done.returncode == WRONG_USAGE:
            offline = office.run(words, **variables | {"TUOS_DB": office.no_database})
            return facts | {"without a database": [str(offline.returncode)]}
        self.note_use(words)
        if words[:2] == ["token", "create"] and done.returncode == 0:
            office.tokens[words[2]] = next(csv.DictReader(done.stdout.splitlines()))["token"]
        if "columns" in facts and facts["records"] == ["nothing"] and not (as_given or written or "--out" in words):
            as_json = office.run([*words, "--format", "json"], **variables)
            as_table = office.run(words if "--as-of" in words else [*words, "--as-of", head], **variables)
            office.show(as_table.stdout)
            facts |= json_shape(as_json.stdout)
            facts["as a table, with --as-of"] = [] if as_table.returncode == WRONG_USAGE else [str(as_table.returncode)]
        return facts

    def note_use(self, words: list[str]) -> None:
        command = next(filter(self.parameters.__contains__, (" ".join(words[:2]), " ".join(words[:1]), "")))
        known = {each.name: each for each in self.parameters[""] + self.parameters[command]}
        places = [name for name in known if not name.startswith("--")]
        use = []
        rest = [part for word in words[len(command.split()):] if word != "--"
                for part in (word.split("=", 1) if word.startswith("--") else [word])]
        while rest and (command or rest[0] in known):
            name = rest[0] if rest[0] in known else places[0] if len(places) == 1 else places.pop(0)
            count = 2 if known[name].value else 1
            use.append((name, rest[:count]))
            rest = rest[count:]
        self.uses[command].append(use)
        if command:
            self.uses[""].append(use)

    def usage(self, synopsis: str) -> Facts:
        """Spoils the session's uses of a command, one parameter at a time, and sees which are then wrong usage."""
        command, parameters = read_synopsis(synopsis)
        words, uses = command.split(), self.uses[command]
        counts = {each.name: [[name for name, _ in use].count(each.name) for use in uses] or [0] for each in parameters}
        # Each must have been given, left out if it is optional, and given twice if it repeats.
        unused = [each.name for each in parameters if max(counts[each.name]) < 1 + each.repeats
                  or (min(counts[each.name]) > 0 and not each.required)]
        facts = {"the session shows": ["all"] if uses and not unused else ["not", *unused]}
        if not command or not uses:
            return facts

        def refuses(use: Use, *more: str) -> bool:
            given = [word for name, part in use if name != "--db" for word in part]
            return self.office.run_offline([*words, *given, *more]) == WRONG_USAGE

        helped = self.office.run([*words, "--help"])
        mentioned = re.findall(r"--[a-z-]+", helped.stdout)
        common = {"--at": "2026-06-01", "--format": "json", "--actor": "ana", "--yes": "", "--override": "Why",
                  "--wait": "1", "--keep-after": "0", "--threads": "1"}
        others = [word for pair in common.items() if pair[0] not in dict(uses[0]) for word in pair if word]
        facts |= {"help": [str(helped.returncode), *(each.name for each in parameters if each.name in mentioned)],
                  "accepts": [] if refuses(uses[0], *others) else ["the-common-options"],
                  "refuses": ["an-unknown-option"] if refuses(uses[0], "--no-such-option") else [],
                  "needs": [], "checks": []}
        for each in parameters:
            use: Use = next((use for use in uses if each.name in dict(use)), [])
            if each.required and refuses([part for part in use if part[0] != each.name]):
                facts["needs"].append(each.name)
            if (each.value or not each.name.startswith("--")) and refuses(with_value(use, each.name, "?")):
                facts["checks"].append(each.name)
            facts["accepts"] += [f"{each.name}={choice}" for choice in each.value.split("|")
                                 if "|" in each.value and not refuses(with_value(use, each.name, choice))]
        return facts
