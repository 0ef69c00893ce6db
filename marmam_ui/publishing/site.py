"""Publishing a site: every page and paper, in every language."""

import json
import re
from collections.abc import Mapping, Sequence
from contextvars import copy_context
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from marmam_core.messages import InputError, about
from marmam_ui.briefing import papers, pdf, word
from marmam_ui.i18n import _, language, languages, use_language
from marmam_ui.publishing import pages
from marmam_ui.publishing.folder import replace_folder, require_replaceable
from marmam_ui.publishing.stocks import Listed, listed_stocks

WORKER = Path(__file__).with_name("offline.js")


@dataclass(frozen=True)
class Site:
    """What was published: the files, and the stocks that they tell of."""

    files: Sequence[Path]
    stocks: Sequence[Listed]


def publish(folder: Path | str) -> Site:
    """Write a static site from the board's records on this computer, or else from the published assessments.

    `folder` must be new, empty or an earlier site. If anything fails, an InputError is raised and it is left as it was.
    """
    folder = Path(folder).resolve()
    require_replaceable(folder)  # before the work, which takes a while
    stocks, files = _by_stem(listed_stocks()), dict[str, bytes]()
    for code in languages():
        files |= copy_context().run(_edition, code, stocks)
    return Site(replace_folder(folder, files | {WORKER.name: _worker(files)}), list(stocks.values()))


def _by_stem(stocks: Sequence[Listed]) -> dict[str, Listed]:
    """Name each stock's page by its id. One that would be awkward in an address gives way to its digest."""
    found = {}
    for stock in stocks:
        name = stock.record.stock_id
        is_plain = re.fullmatch("[a-z0-9-]{1,80}", name) and name != pages.FIRST_PAGE
        found[name if is_plain else sha256(name.encode(errors="replace")).hexdigest()[:16]] = stock
    return found


def _edition(code: str, stocks: Mapping[str, Listed]) -> dict[str, bytes]:
    use_language(code)
    files = dict[str, bytes]()
    for stem, stock in stocks.items():
        try:
            files |= _stock_files(stem, stock)
        except InputError as problem:
            raise InputError.of(about(stock.record.name, problem.message)) from None
    return {pages.file_name(pages.FIRST_PAGE, code): pages.first_page(stocks)} | files


def _stock_files(stem: str, stock: Listed) -> dict[str, bytes]:
    answer, source = stock.answer(), stock.source()
    case = stock.writer.case(stock.result())
    made = [
        (_("Members' sheet"), "members", ".pdf", pdf.typeset(papers.members_sheet(answer, source)).content),
        (_("Briefing (PDF)"), "briefing", ".pdf", pdf.typeset(papers.briefing(answer, case, source)).content),
        (_("Submission (Word)"), "submission", ".docx", word.write(papers.submission(answer, case, source))),
    ]
    files, links = {}, {}
    for title, kind, suffix, content in made:
        links[title] = pages.file_name(f"{stem}.{kind}", language(), suffix)
        files[links[title]] = content
    return {pages.file_name(stem, language()): pages.stock_page(stem, stock, links)} | files


def _worker(files: Mapping[str, bytes]) -> bytes:
    """Return offline.js. It changes whenever a page does, which is how a browser learns to fetch them all again."""
    own = [name for name in files if name.endswith(".html")]
    edition = sha256(b"".join(files[name] for name in own)).hexdigest()[:16]
    values = {"PAGES": own, "PAPERS": [name for name in files if name not in own], "EDITION": edition}
    constants = "".join(f"const {name} = {json.dumps(value)};\n" for name, value in values.items())
    return constants.encode() + WORKER.read_bytes()
