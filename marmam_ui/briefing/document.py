"""A whole briefing: a model's case, with the checks, caveats, decision box and record that every stock gets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from babel.dates import format_date

from marmam_core import __version__, catalogue
from marmam_core.results.cautions import Caution
from marmam_core.results.result import Result
from marmam_core.seasons import today
from marmam_core.stocks.assessment import Assessment
from marmam_ui.briefing.content import Alert, Block, Bullets, Case, Note, Section
from marmam_ui.briefing.pdf import Pdf, typeset
from marmam_ui.briefing.settings import set_arguments
from marmam_ui.briefing.shells import listings
from marmam_ui.i18n import _, language, say
from marmam_ui.i18n.translation import SOURCE_LANGUAGE, locale
from marmam_ui.wording.assessment import (
    basis,
    caveats,
    chosen_assumptions,
    disclaimer,
    provenance,
    sampling,
    stock_title,
    survey_age,
    unreliability,
)

SAVED_FILE = "FILE.marmam"
FINGERPRINT_LENGTH = 16


@dataclass(frozen=True)
class Briefing:
    case: Case
    command: list[str]
    pdf: Pdf


def write(case: Case, saved_as: str = SAVED_FILE, warnings: Sequence[str] = ()) -> Briefing:
    """In the current language."""
    assessment = case.result.assessment
    stock = assessment.stock
    source = [stock.info.id, *(["--variant", stock.variant] if stock.variant else [])]
    command = ["marmam", "report", *(source if _is_shipped(case.result) else [saved_as]), *case.arguments]
    command += set_arguments(case.result.request.numbers, {})
    command += ["--language", language(), "--out", "briefing.pdf"]
    opening, after_answer, sections = parts(case, warnings)
    words = {
        "language": language(),
        "title": stock_title(stock),
        "kind": _("Briefing of {date}", date=format_date(today(), "long", locale())),
        "question": case.question,
        "answer": case.answer,
        # A page may be copied on its own, so each one says what its figures rest on.
        "footer": " ".join(filter(None, [provenance(assessment), disclaimer()])),
        "failure": _("This fit failed its checks.") if unreliability(assessment) else "",
        "decision": {
            "title": _("The board's decision"),
            "instead": case.nothing_to_sign,
            "options": [*case.options, _("Other")] if case.options else [],
            "reasons": _("Decision, reasons and conditions"),
            "fields": [_("Date"), _("Review by"), _("Signed")],
        },
        "command": [listing._asdict() for listing in listings(command)],
    }
    pdf = typeset(
        words, {"opening": opening, "basis": after_answer}, sections, _record(assessment, case), case.most_pages
    )
    return Briefing(case, command, pdf)


def parts(case: Case, warnings: Sequence[str]) -> tuple[list[Block], list[Block], list[Section]]:
    """What stands before the answer, what stands after it, and the sections."""
    result, assessment, stock = case.result, case.result.assessment, case.result.fit.stock
    opening: list[Block] = [
        Alert(unreliability(assessment)),
        *map(Alert, warnings),
        *_alerts(result.leading_warnings),
        *case.lead,
        Alert(_(stock.info.note)),
    ]
    note = " ".join(filter(None, [survey_age(result), chosen_assumptions(result), basis(assessment)]))
    cautions = [*case.cautions, *caveats(assessment)]
    sections = [
        *case.sections,
        Section(_("Assumptions"), [Bullets(case.assumptions)]),
        Section(_("Can this fit be trusted?"), [_checks(assessment), *case.checks] if assessment.posterior else []),
        Section(_("Read with care"), [Bullets(list(dict.fromkeys(cautions)))]),
    ]
    return opening, [*case.after_answer, *_alerts(result.other_warnings), *case.after_warnings, Note(note)], sections


def _alerts(found: Sequence[Caution]) -> list[Block]:
    """The grave ones stand apart from the rest."""
    return [
        Alert(" ".join(say(each.message) for each in found if each.is_grave == is_grave)) for is_grave in (True, False)
    ]


def _is_shipped(result: Result[Any, Any]) -> bool:
    """The origin does not settle it: a model with no fit is never the user's own, though its saved settings may be."""
    stock = result.fit.stock
    if result.fit.origin == "own" or result.request.variant_fits or stock.info.id not in catalogue.stock_ids():
        return False
    return bool(stock == catalogue.load_stock(stock.info.id, stock.variant))


def _checks(assessment: Assessment) -> Block:
    if failure := unreliability(assessment):
        return Alert(f"{failure} {sampling(assessment)}")
    return f"{_('The sampler passed its checks.')} {sampling(assessment)}"


def _record(assessment: Assessment, case: Case) -> Section:
    posterior, citation = assessment.posterior, assessment.stock.info.citation
    if posterior:
        made = _(
            "Made with marmam {version}. Seed: {seed}. Fingerprint of the data, priors and model: {fingerprint}.",
            version=__version__,
            seed=posterior.seed,
            fingerprint=posterior.fingerprint[:FINGERPRINT_LENGTH],
        )
    else:
        made = _(
            "Made with marmam {version}. Seed: {seed}. This model has no fit, so no fingerprint and no sampler to check.",
            version=__version__,
            seed=case.seed,
        )
    translated = "" if language() == SOURCE_LANGUAGE else _("Translations are model-translated.")
    how = _("This command gives the same figures:")
    if not _is_shipped(case.result):
        how = _(
            "Keep the saved fit (a .marmam file) with this briefing. With that file, this command gives its figures again:"
        )
    blocks = [
        Note(citation or _("The data are the user's own. They have no citation.")),
        Note(" ".join(filter(None, [made, translated, how]))),
    ]
    return Section(_("Source, and how to reproduce this"), blocks)
