"""Bring catalogues up to date with the source: `python -m marmam_ui.i18n.extract [NEW_LANGUAGE]`."""

import ast
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from marmam_ui.i18n.translation import BOARD_LOCALES, LOCALES, SOURCE_LANGUAGE, catalogue_files, languages

ROOT = Path(__file__).parents[2]
SOURCES = ("marmam_core", "marmam_ui", "pages")
TRANSLATING_CALLS = {"_", "N_", "Message", "InputError", "GapError", "EitherMark", "Unmatched", "StoreError"}
# The settings of a stock.toml that are text for people.
TRANSLATED_SETTINGS = {
    "name",
    "description",
    "source",
    "caveats",
    "note",
    "country",
    "listing",
    "modelled_part",
    "recovery_factor_source",
}
# What a board reads of a hunted stock: the home, harvest, risk and compare pages, and the take-home file.
BOARD_MODULES = {
    "pages": "stocks harvest risk compare",
    "marmam_core": "phrases",
    "marmam_core/advice": "change recovery",
    "marmam_core/production": "assessment comparison conclusions parameters trust",
    "marmam_core/results": "cautions",
    "marmam_core/results/production": "request warnings",
    "marmam_core/stocks": "assessment",
    "marmam_ui/allocation/dashboard": "interface",
    "marmam_ui/allocation/wording": "card",
    "marmam_ui/beluga/dashboard": "interface",
    "marmam_ui/beluga/wording": "card",
    "marmam_ui/briefing": "document take_home",
    "marmam_ui/charts": "blocks curves home trajectory",
    "marmam_ui/cli": "report",
    "marmam_ui/dashboard": "briefing elements form frame menu navigation record_bar saved_files season selection",
    "marmam_ui/i18n": "numbers",
    "marmam_ui/production/briefing": "slider writer",
    "marmam_ui/production/charts": "harvest history options risk",
    "marmam_ui/production/dashboard": "interface objective options scenario sharing",
    "marmam_ui/production/wording": "card comparison harvest long_run objective season sharing",
    "marmam_ui/room": "join_page",
    "marmam_ui/viability/wording": "card",
    "marmam_ui/wording": "assessment change checklist glance limits record",
}
BOARD_SOURCES = {f"{folder}/{name}.py" for folder, names in BOARD_MODULES.items() for name in names.split()}


def parts() -> dict[Path, dict[str, str]]:
    """Every English text and the first file that uses it, by the folder of its catalogue. A text stands in only one."""
    board, rest = dict[str, str](), dict[str, str]()
    for path in sorted(file for folder in SOURCES for file in (ROOT / folder).rglob("*.py")):
        source = path.relative_to(ROOT).as_posix()
        for text in _in_code(path):
            (board if source in BOARD_SOURCES else rest).setdefault(text, source)
    for path in sorted(ROOT.glob("data/*/stock.toml")):
        settings = tomllib.loads(path.read_text(encoding="utf-8"))
        on_card = [settings.get(name) for name in ("name", "source", "listing")]
        on_card += [each.get("name") for each in settings.get("stocks", {}).values()]
        for text in _in_settings(settings):
            is_boards = settings.get("model") == "surplus-production" or text in on_card
            (board if is_boards else rest).setdefault(text, path.relative_to(ROOT).as_posix())
    return {BOARD_LOCALES: board, LOCALES: {text: source for text, source in rest.items() if text not in board}}


def update_language(code: str) -> dict[Path, int]:
    """Keep the translations still in use, add the new texts, and return how many each file lacks."""
    old = [_read(path) for path in catalogue_files(code)]
    kept = {entry.id: entry for catalogue in old for entry in catalogue if entry.id and entry.string}
    comment, lacking = old[0].header_comment if old else "# marmam", {}
    header = f'{comment}\nmsgid ""\nmsgstr ""\n"Language: {code}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'
    for folder, texts in parts().items():
        new = Catalog()
        for text, source in texts.items():
            entry = new.add(text, kept[text].string if text in kept else "", locations=[(source, 0)])
            entry.flags = {"fuzzy"} if text in kept and kept[text].fuzzy else set()
        with (path := folder / f"{code}.po").open("wb") as file:
            file.write(header.encode())
            write_po(file, new, width=0, include_lineno=False, omit_header=True)
        lacking[path] = len(texts.keys() - kept.keys())
    return lacking


def _read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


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
        for catalogue, count in update_language(language).items():
            print(f"{catalogue.relative_to(ROOT)}: {count} texts to translate")
