"""Compares the files below a folder with those that a release wrote.

LIST.sha256 has the digest of each file. The bytes of a workbook, a zip or a PDF also depend on the libraries that
packed it, so they are compared only where those have the versions in libraries.txt. LIST.contents.sha256 has the digest
of what is inside each, which is compared everywhere.
"""

import argparse
import hashlib
import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

COMPRESSION = {"zlib", "libarchive", "libdeflate", "libzip"}
PACKED_BY = {".xlsx": COMPRESSION, ".pdf": {"libharu"}, ".zip": COMPRESSION | {"libharu"}}


def installed_libraries() -> str:
    return subprocess.check_output(
        ["dpkg-query", "--show", "--showformat", "${source:Package} ${source:Upstream-Version}\n",
         "zlib1g", "libarchive-dev", "libdeflate-dev", "libzip-dev", "libhpdf-dev"], text=True)


def drawn(pdf: bytes) -> bytes:
    """Its title, and each page's text and strokes, apart from how libharu lays out a file and spells a number."""
    pages = re.findall(rb"stream\r?\n(.*?)endstream", pdf, re.DOTALL)
    text = rb"\((?:\\.|[^\\)])*\)"
    words = re.findall(text + rb"|[^\s(]+", b" ".join(re.findall(rb"/Title\s*" + text, pdf) + pages))
    return b" ".join(b"%.2f" % float(word) if re.fullmatch(rb"-?[\d.]+", word) else word for word in words)


def contents(name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    if name.endswith((".xlsx", ".zip")):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in archive.namelist():
                yield from contents(f"{name}!{member}", archive.read(member))
    else:
        yield name, drawn(data) if name.endswith(".pdf") else data


def digests(files: dict[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}


def differences(found: dict[str, str], listed: Path, unlike: set[str]) -> Iterator[str]:
    """A file that was packed by one of the libraries that are `unlike` the release's need only be there."""
    lines = (line.split(None, 1) for line in listed.read_text("utf-8").splitlines())
    recorded = {name: digest for digest, name in lines}
    for name in sorted(recorded.keys() | found.keys()):
        if name not in found or name not in recorded:
            yield f"{name} {'is no longer written' if name in recorded else 'was not written by the release'}"
        elif found[name] != recorded[name] and not unlike & PACKED_BY.get(Path(name).suffix, set()):
            yield f"{name} has changed from {listed.name}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("list", type=Path, help="such as tests/fixtures/format-2/market/exports")
    parser.add_argument("--record", action="store_true", help="write the lists; only for a release's own program")
    asked = parser.parse_args()
    files = {str(path.relative_to(asked.folder)): path.read_bytes()
             for path in sorted(asked.folder.rglob("*")) if path.is_file()}
    inside = dict(part for name in files if Path(name).suffix in PACKED_BY for part in contents(name, files[name]))
    whole, parts = asked.list.with_suffix(".sha256"), asked.list.with_suffix(".contents.sha256")
    libraries = asked.list.parents[1] / "libraries.txt"
    if asked.record:
        libraries.write_text(installed_libraries())
        for path, listed in (whole, files), (parts, inside):
            path.write_text("".join(f"{digest}  {name}\n" for name, digest in digests(listed).items()), "utf-8")
    unlike = {line.split()[0] for line in
              set(libraries.read_text().splitlines()) - set(installed_libraries().splitlines())}
    found = [*differences(digests(files), whole, unlike), *differences(digests(inside), parts, set())]
    if unlike:
        print(f"These differ, so what they packed is compared by its contents: {', '.join(sorted(unlike))}")
    print(*found, sep="\n", end="\n" if found else "")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
