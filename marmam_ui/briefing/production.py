"""The briefing of a surplus-production stock: harvest options side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, get_args

from marmam_core import catalogue
from marmam_core.advice.reference import Framework
from marmam_core.api import require_production
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.assessment import PUBLISHED_VIEW, ProductionAssessment
from marmam_core.production.comparison import Option, Outcome, across_variants, compare_options
from marmam_core.production.projection import DEFAULT_HORIZON, MAX_HORIZON, Setting
from marmam_core.production.trust import checklist
from marmam_ui.briefing.content import Alert, Block, Bullets, Case, Figures, Note, Pair, Picture, Section
from marmam_ui.briefing.settings import Settings, set_arguments, written
from marmam_ui.charts.curves import risk_chart
from marmam_ui.charts.production import history_chart, options_chart
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import comparison, trust
from marmam_ui.wording import production as wording
from marmam_ui.wording.assessment import framework_names, status_figure

# On the first page. The checks list them all.
MOST_WARNINGS = 2


@dataclass(frozen=True)
class Choices:
    """With no options, the recent catch and the TALC. Each option has its own losses."""

    options: Sequence[Option] = ()
    setting: Setting = PUBLISHED_VIEW
    framework: Framework = "productivity"
    # The years since the assessment whose catch the user gave.
    entered_years: Sequence[int] = ()


def read(assessment: ProductionAssessment, given: Settings, options: Sequence[Option] = ()) -> Choices:
    stock, years = assessment.stock, given.whole("years", DEFAULT_HORIZON)
    start = given.whole("start_year", stock.final_year)
    require_between(start, stock.final_year, stock.final_year + MAX_HORIZON, Message("The first year"))
    entered = {year: given.number(f"landed{year}", None) for year in range(stock.final_year, start)}
    since = stock.catches_until(start) | {year: catch for year, catch in entered.items() if catch is not None}
    setting = Setting(years, catches_since=tuple(since.values()))
    if any(len(option.catches) > years for option in options):
        raise InputError("An option has more catches than the {years} years ahead.", years=years)
    lost = given.number("struck_and_lost", None)
    return Choices(
        [
            replace(option, struck_and_lost=given.number(f"struck_and_lost{number}", lost))
            for number, option in enumerate(options or comparison.starting_options(assessment), 1)
        ],
        setting,
        given.choice("levels", get_args(Framework), "productivity"),
        [year for year, catch in entered.items() if catch is not None],
    )


def case(assessment: ProductionAssessment, choices: Choices) -> Case:
    stock, options = assessment.stock, choices.options or comparison.starting_options(assessment)
    shared_losses = options[0].struck_and_lost if len({each.struck_and_lost for each in options}) == 1 else None
    setting, levels = (
        replace(choices.setting, struck_and_lost=shared_losses),
        assessment.reference_levels(choices.framework),
    )
    outcomes = compare_options(assessment, options, setting, choices.framework)
    first, findings = outcomes[0].projection, checklist(assessment)
    warnings = trust.warnings(findings)
    caption = _("Past abundance, and its projection under the chosen catch") if len(options) == 1 else ""
    results: list[Block] = [
        comparison.decision_table(outcomes),
        Note(wording.catch_landmarks(assessment)),
        Picture(options_chart(assessment, outcomes, levels), caption=caption),
    ]
    if len(options) == 1:
        results.append(Figures(wording.outcome(first, levels)))
    # The home page's status is against the default levels; here it must be against those in the chart.
    figures = [
        *wording.headline(assessment)[:-1],
        status_figure(assessment.status(choices.framework), bool(stock.other_parts)),
    ]
    return Case(
        question=_(
            "How many animals should be landed each year from {first} to {last}?",
            first=first.start_year,
            last=first.end_year - 1,
        ),
        answer=comparison.summary_sentence(outcomes),
        after_answer=[
            Alert(comparison.collapse_warnings(outcomes)),
            Alert(_(stock.advice.note)),
            # A shipped fit's weaknesses stand in its caveats. Nobody has written any for a user's own.
            Alert(
                " ".join([trust.verdict(findings), *warnings[:MOST_WARNINGS]])
                if warnings and assessment.origin == "own"
                else ""
            ),
            wording.scope(stock),
        ],
        sections=[
            Section(_("The options"), results),
            *_ranking(assessment, options, setting),
            Section(_("Which catch goes with which risk?"), _risks(assessment, options, setting)),
            Section(_("Where the stock stands"), [Figures(figures), Picture(history_chart(assessment, levels), 190)]),
        ],
        assumptions=[
            *(
                each
                for each in wording.assumptions(stock, setting, choices.entered_years)
                if each != wording.scope(stock)
            ),
            *_yearly_catches(outcomes),
            _(
                "The catches are landed animals. Those struck and lost come on top, at the model's estimated rate unless the table gives another."
            ),
            _("The TALC and the PBR use a recovery factor of {factor}.", factor=float(stock.advice.recovery_factor))
            + f" {_(stock.advice.recovery_factor_source)}",
            _("{name}: {value}", name=_("Precautionary and limit levels"), value=framework_names()[choices.framework])
            + ". "
            + _(
                "Above the precautionary level a stock is in the healthy zone; below the limit level, in the critical zone. These levels are computed here and are not adopted ones."
            ),
        ],
        checks=[trust.verdict(findings), Bullets(warnings)],
        options=[_tick(outcome) for outcome in outcomes],
        arguments=_arguments(assessment, outcomes, choices),
        results={"start_year": first.start_year, "end_year": first.end_year, "options": list(map(_fields, outcomes))},
    )


def _ranking(assessment: ProductionAssessment, options: Sequence[Option], setting: Setting) -> list[Section]:
    """The other variants are always the shipped ones, which the briefing's command can find again."""
    stock = assessment.stock
    if not stock.variant or stock.info.id not in catalogue.stock_ids():
        return []
    variants = [
        assessment
        if each.id == stock.variant
        else require_production(catalogue.load_assessment(stock.info.id, each.id))
        for each in catalogue.stock_info(stock.info.id).variants
    ]
    if len(variants) < 2:
        return []
    risks = across_variants(assessment, variants, options, setting)
    table, note = comparison.variant_table(options, risks), Note(comparison.added_catch_note(risks))
    if len(options) == 1:
        return [Section(_("The same catch in each variant"), [table, note])]
    return [Section(_("Does the ranking hold across the variants?"), [comparison.ranking_sentence(risks), table, note])]


def _risks(assessment: ProductionAssessment, options: Sequence[Option], setting: Setting) -> list[Block]:
    curve = assessment.risk_curve(setting)
    # Rounded as the starting options are, so that a mark and a row of the same name agree.
    marks = {option.name: option.catches[0] for option in comparison.starting_options(assessment)}
    comparable = setting == PUBLISHED_VIEW and assessment.origin != "own"
    printed = {row.at: row.published for row in wording.published(assessment, "catch_at_risk")} if comparable else {}
    notes = wording.two_goals(assessment, curve)[1:]
    if any(option.struck_and_lost != setting.struck_and_lost for option in options):
        notes.append(_("This curve uses the model's estimated losses, not those set for an option."))
    return [
        Pair(Picture(risk_chart(curve, marks, printed), 190), wording.risk_table(curve, printed), 0.58),
        Note(" ".join(notes)),
    ]


def _tick(outcome: Outcome) -> str:
    """The record of a decision must say how many animals, whatever the option is called."""
    name, amount = outcome.option.name, comparison.option_name(outcome.catches)
    return name if name == amount or len(set(outcome.catches)) > 1 else f"{name} ({amount})"


def _yearly_catches(outcomes: Sequence[Outcome]) -> list[str]:
    return [
        _(
            "“{name}” lands, year by year from {year}: {catches}.",
            name=outcome.option.name,
            year=outcome.projection.start_year,
            catches="; ".join(map(numbers.exact, outcome.catches)),
        )
        for outcome in outcomes
        if len(set(outcome.catches)) > 1
    ]


def _arguments(assessment: ProductionAssessment, outcomes: Sequence[Outcome], choices: Choices) -> list[str]:
    stock, setting, words = assessment.stock, choices.setting, []
    start = stock.final_year + len(setting.catches_since)
    chosen: dict[str, Any] = {"start_year": start, "levels": choices.framework}
    usual = stock.catches_until(start)
    for year, catch in enumerate(setting.catches_since, stock.final_year):
        if year in choices.entered_years or catch != usual[year]:
            chosen[f"landed{year}"] = catch
    for number, outcome in enumerate(outcomes, 1):
        catches = list(outcome.catches)
        while len(catches) > 1 and catches[-1] == catches[-2]:
            catches.pop()
        words += ["--catch", written(catches)]
        chosen[f"struck_and_lost{number}"] = outcome.option.struck_and_lost
    defaults = {"start_year": stock.final_year, "levels": "productivity"}
    return [*words, "--years", str(setting.years), *set_arguments(chosen, defaults)]


def _fields(outcome: Outcome) -> dict[str, Any]:
    projection = outcome.projection
    return {
        "name": outcome.option.name,
        "catches": outcome.catches,
        "probability_of_decline": projection.probability_of_decline,
        "probability_of_collapse": projection.probability_of_collapse,
        "probability_above_precautionary": outcome.status.above_precautionary,
        "probability_above_limit": outcome.status.above_limit,
        "final_abundance": dict(zip(("q50", "q2.5", "q97.5"), projection.fan.at(projection.end_year), strict=True)),
    }
