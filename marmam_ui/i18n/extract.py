"""Bring catalogues up to date with the source: `python -m marmam_ui.i18n.extract [NEW_LANGUAGE]`."""

import ast
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from marmam_ui.i18n.translation import LOCALES, SOURCE_LANGUAGE, languages

ROOT = Path(__file__).parents[2]
SOURCES = ("marmam_core", "marmam_ui", "pages")
TRANSLATING_CALLS = {
    "_",
    "MayBePercentage",
    "N_",
    "Message",
    "InputError",
    "GapError",
    "EitherMark",
    "Unmatched",
    "StoreError",
}
# The settings of a stock.toml that are text for people.
TRANSLATED_SETTINGS = {
    "name",
    "description",
    "source",
    "caveats",
    "note",
    "country",
    "listing",
    "animals",
    "brief",
    "modelled_part",
    "recovery_factor_source",
}


def texts() -> dict[str, str]:
    """Return every English text, with the first file that uses it."""
    found = dict[str, str]()
    for path in sorted(file for folder in SOURCES for file in (ROOT / folder).rglob("*.py")):
        for text in _in_code(path):
            found.setdefault(text, path.relative_to(ROOT).as_posix())
    for path in sorted(ROOT.glob("data/*/stock.toml")):
        for text in _in_settings(tomllib.loads(path.read_text(encoding="utf-8"))):
            found.setdefault(text, path.relative_to(ROOT).as_posix())
    return found


def update_language(code: str) -> int:
    """Rewrite a language's catalogue, and return how many texts have no translation.

    The translations that are still in use are kept, and the new texts are added.
    """
    path, old, new = LOCALES / f"{code}.po", Catalog(header_comment="# marmam"), Catalog()
    if path.is_file():
        with path.open("rb") as source:
            old = read_po(source)
    for text, place in texts().items():
        kept = old.get(text)
        entry = new.add(text, kept.string if kept else "", locations=[(place, 0)])
        entry.flags = {"fuzzy"} if kept and kept.fuzzy else set()
    header = f'msgid ""\nmsgstr ""\n"Language: {code}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'
    with path.open("wb") as file:
        file.write(f"{old.header_comment}\n{header}".encode())
        write_po(file, new, width=0, include_lineno=False, omit_header=True)
    return sum(bool(entry.id and not entry.string) for entry in new)


def _in_code(path: Path) -> Iterator[str]:
    calls = [node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        match call:
            case ast.Call(func=ast.Name(id=name), args=[ast.Constant(value=str(text)), *_]) if (
                name in TRANSLATING_CALLS
            ):
                yield text


def _in_settings(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _in_settings(inner, name)
    elif isinstance(value, list):
        for inner in value:
            yield from _in_settings(inner, key)
    elif isinstance(value, str) and value and key in TRANSLATED_SETTINGS:
        yield value


if __name__ == "__main__":
    for language in sorted({*languages(), *sys.argv[1:]} - {SOURCE_LANGUAGE}):
        print(f"{language}.po: {update_language(language)} texts to translate")
