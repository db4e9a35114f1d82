"""Prints the licences of all that an archive holds, or the folder of one crate's sources."""

import argparse
import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice|^ofl", re.IGNORECASE)
ENDS_WITH_LICENCE = {"meshopt": "vendor/src/meshoptimizer.h"}


@dataclass
class Crate:
    name: str
    version: str
    licence: str
    authors: list[str]
    folder: Path

    def texts(self) -> list[str]:
        """From its subfolders too, where it may carry C sources or fonts."""
        files = (own for own in sorted(self.folder.rglob("*")) if own.is_file() and own.suffix != ".rs")
        texts = [read(own) for own in files if LICENCE_FILE.search(own.name)] or [standard_text(self.licence)]
        header = ENDS_WITH_LICENCE.get(self.name)
        return texts + ([read(self.folder / header).rsplit("/**", 1)[1]] if header else [])


def read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace").strip()


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--quiet"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def crates() -> list[Crate]:
    packages = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    return [
        Crate(own["name"], own["version"], own["license"] or "", own["authors"], Path(own["manifest_path"]).parent)
        for own in packages
        if own["source"]
    ]


def linked(target: str) -> list[Crate]:
    lines = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", f"--target={target}").splitlines()
    names = {tuple(line.split()[:2]) for line in lines}
    return [own for own in crates() if (own.name, f"v{own.version}") in names]


def standard_text(licence: str) -> str:
    """For a crate that names its licence and carries no copy."""
    if "Apache-2.0" in licence and "AND" not in licence:
        return read(ROOT / "LICENSE-APACHE")
    if "MIT" in licence and "AND" not in licence:
        terms = read(ROOT / "LICENSE-MIT")
        return "Copyright the authors named above\n\n" + terms[terms.index("Permission is") :]
    if licence == "BSL-1.0":
        return "The Boost Software License 1.0, which asks for no notice in a compiled program."
    sys.exit(f"there is no text for the licence {licence!r}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("--folder", metavar="CRATE")
    task.add_argument("--target", metavar="TRIPLE")
    parser.add_argument("others", nargs="*", metavar="NAME=FILE", help="what is not a crate")
    arguments = parser.parse_args()
    if arguments.folder:
        print(next(own.folder for own in crates() if own.name == arguments.folder))
        return

    holders: dict[str, list[str]] = {standard_text("Apache-2.0"): ["Rust's standard library"]}
    for own in linked(arguments.target):
        authors = ", ".join(author.split(" <")[0] for author in own.authors)
        for text in own.texts():
            holders.setdefault(text, []).append(f"{own.name} {own.version} ({own.licence}) {authors}".strip())
    for other in arguments.others:
        name, file = other.split("=", 1)
        holders.setdefault(read(Path(file)), []).append(name)
    sections = ("\n".join(["=" * 100, *names, "-" * 100, text]) for text, names in holders.items())
    heading = "Texelscope holds the work of others. Each licence follows the names of what it covers."
    sys.stdout.buffer.write(("\n\n".join([heading, *sections]) + "\n").encode())


if __name__ == "__main__":
    main()
