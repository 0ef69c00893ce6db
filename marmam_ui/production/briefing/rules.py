"""The briefing's sections on harvest rules."""

from marmam_core.results.production.result import Result
from marmam_ui.briefing.content import Block, Bullets, Note, Pair, Picture, Section
from marmam_ui.i18n import _
from marmam_ui.production.charts.ahead import abundance_chart, limit_chart
from marmam_ui.production.wording import rules as wording


def sections(result: Result) -> list[Section]:
    """Return the section that compares the rules, with charts of the first, and that of their stress trials."""
    outlook, need, outcomes = result.outlook, result.need, result.rule_outcomes()
    first = outcomes[0]
    compared: list[Block] = [
        Bullets([f"{wording.safety_sentence(each, result)} {wording.catch_sentence(each, need)}" for each in outcomes]),
        wording.rule_table(result),
        Note(
            f"{wording.schedule_sentence(first.schedule, outlook.season)} {wording.table_note(result.request.futures)}"
        ),
        Pair(Picture(abundance_chart(first), 170), Picture(limit_chart(first, need), 170)),
        Note(f"{wording.rule_name(first.rule, outlook)}. {wording.band_note()}"),
    ]
    stressed: list[Block] = [
        wording.stress_heading(result),
        wording.stress_table(result),
        Note(wording.stress_note(result)),
    ]
    return [
        Section(_("Harvest rules to {year}", year=first.end_year), compared),
        Section(_("What if we are wrong?"), stressed),
    ]
