"""What stands at the back of a paper: the method, every caveat, the ids, and the command that gives its figures again."""

import shlex
from collections.abc import Sequence
from typing import Any

from marmam_core import __version__, catalogue
from marmam_core.results.result import Result
from marmam_core.stocks.assessment import Assessment
from marmam_ui.briefing.content import Alert, Answer, Block, Bullets, Case, Command, Note, RecordOrigin, Section
from marmam_ui.briefing.settings import TALLIES, set_arguments
from marmam_ui.i18n import _, language, say
from marmam_ui.wording.assessment import caveats, chosen_assumptions, provenance, sampling, survey_age, unreliability
from marmam_ui.wording.plain import joined

FINGERPRINT_LENGTH = 16
COMMAND_WIDTH = 100


def sections(answer: Answer, case: Case, source: RecordOrigin) -> list[Section]:
    """Return a paper's whole appendix: the method and caveats, then the source and how to reproduce it."""
    return [*method(answer, case), _reproducing(case, source)]


def method(answer: Answer, case: Case) -> list[Section]:
    """Return the appendix's sections on the method, assumptions, checks and caveats.

    They leave out the ids and the command. Warnings that stood in short at the front are given in full.
    """
    result, assessment = case.result, case.result.assessment
    shortened = [say(each.message) for each in result.other_warnings if say(each.message) not in answer.doubts]
    cautions = dict.fromkeys([*shortened, survey_age(result), *case.cautions, *caveats(assessment)])
    return [
        Section(_("What the figures rest on"), [joined(provenance(assessment), answer.glance.beside)]),
        *case.appendix,
        Section(_("Assumptions"), [Bullets([*case.assumptions, chosen_assumptions(result)])]),
        Section(_("Can this fit be trusted?"), [_checks(assessment), *case.checks] if assessment.posterior else []),
        Section(_("Read with care"), [Bullets(list(cautions))]),
    ]


def command(case: Case, source: RecordOrigin) -> list[str]:
    """Return the words of the command that writes the same briefing."""
    stock = case.result.fit.stock
    shipped = [stock.info.id, *(["--variant", stock.variant] if stock.variant else [])]
    words = ["marmam", "report", *(shipped if _is_shipped(case.result) else [source.saved_as]), *case.arguments]
    request = case.result.request
    chosen = request.numbers | {name: getattr(request, name, ()) or None for name in TALLIES}
    return [*words, *set_arguments(chosen, {}), "--language", language(), "--out", "briefing.pdf"]


def _is_shipped(result: Result[Any, Any]) -> bool:
    """Return whether the result's stock is a shipped one, unchanged, so that a command can name it by its id.

    The fit's origin does not settle it: a model with no fit is never the user's own, though its saved settings may be.
    """
    stock = result.fit.stock
    if result.fit.origin == "own" or result.request.variant_fits or stock.info.id not in catalogue.stock_ids():
        return False
    return bool(stock == catalogue.load_stock(stock.info.id, stock.variant))


def _checks(assessment: Assessment) -> Block:
    if failure := unreliability(assessment):
        return Alert(f"{failure} {sampling(assessment)}")
    return f"{_('The sampler passed its checks.')} {sampling(assessment)}"


def _reproducing(case: Case, source: RecordOrigin) -> Section:
    assessment = case.result.assessment
    if posterior := assessment.posterior:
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
    how = _("This command gives the same figures:")
    if not _is_shipped(case.result):
        how = _(
            "Keep the saved fit (a .marmam file) with this briefing. With that file, this command gives its figures again:"
        )
    revision = _("Revision of the record: {id}.", id=source.revision) if source.revision else ""
    citation = assessment.stock.info.citation or _("The data are the user's own. They have no citation.")
    blocks: list[Block] = [Note(citation), Note(joined(made, revision, how)), Command(_lines(command(case, source)))]
    return Section(_("Source, and how to reproduce this"), blocks)


def _lines(words: Sequence[str]) -> list[str]:
    """Return a command for a POSIX shell, broken only before an option."""
    lines = [""]
    for word in words:
        if word.startswith("--") and len(lines[-1]) > COMMAND_WIDTH - 30:
            lines[-1] += "\\"
            lines.append("")
        lines[-1] += f"{shlex.quote(word)} "
    return [line.rstrip() for line in lines]
