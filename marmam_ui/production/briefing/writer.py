"""The briefing of a surplus-production stock: harvest options side by side."""

from dataclasses import replace
from typing import Any

from marmam_core.advice.season import usual_season
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import LongRun, Outcome
from marmam_core.results.cautions import is_past
from marmam_core.results.production.request import Request
from marmam_core.results.production.result import Result
from marmam_ui.briefing.content import Block, Bullets, Case, Figures, Markup, Note, Pair, Picture, Section
from marmam_ui.briefing.settings import Settings
from marmam_ui.charts.bars import ROW_HEIGHT
from marmam_ui.i18n import _, numbers
from marmam_ui.production.briefing import rules, settings
from marmam_ui.production.briefing.answer import answer
from marmam_ui.production.briefing.slider import slider
from marmam_ui.production.charts.history import history_chart
from marmam_ui.production.charts.options import cards_html
from marmam_ui.production.charts.plans import cost_chart
from marmam_ui.production.charts.risk import risk_chart
from marmam_ui.production.wording import comparison, harvest, plans, season, sharing
from marmam_ui.production.wording import objective as aims
from marmam_ui.wording import checklist
from marmam_ui.wording.assessment import framework_names
from marmam_ui.wording.plain import joined

__all__ = ["answer", "case", "page_settings", "read", "take_home"]


def read(fit: ProductionAssessment, saved: Request, given: Settings) -> Request:
    """Return the request that the settings of `marmam report` spell, as `settings.read` reads them."""
    return settings.read(fit, saved, given)


def page_settings(fit: ProductionAssessment, saved: Request) -> dict[str, str]:
    """Return the one setting in which the pages open differently from the command: the usual season."""
    return {"season": str(usual_season(fit.stock.final_year))}


def case(asked: Result) -> Case:
    """Return the briefing's content for the harvest options, with the arguments that repeat it."""
    request = asked.request
    result = asked.given(asks_for_largest=request.has_objective, asks_for_rules=request.rules is not None)
    outlook, objective, outcomes = result.outlook, result.objective, result.outcomes
    years = {"first": outlook.season, "last": outlook.season + objective.years - 1}
    question = _("How many animals should be landed each year from {first} to {last}?", **years)
    if outlook.stock.hunts:
        question = _("How many animals should come from this stock each year from {first} to {last}?", **years)
    if any(option.plan for option in result.options):
        question = _("How many animals should each hunt land each year from {first} to {last}?", **years)
    if is_past(outlook):
        question = _("What did the assessment give for {first} to {last}?", **years)
    standing: list[Block] = [
        Figures(season.headline(result)),
        Note(" ".join(season.change_sentences(result))),
        Picture(history_chart(outlook, result.levels), 190),
    ]
    headline = comparison.summary_sentence(result)
    return Case(
        result=result,
        question=question,
        headline=_("{name}: {value}", name=_(outlook.stock.scope), value=headline) if outlook.stock.scope else headline,
        options=[
            comparison.meeting_sentence(result),
            comparison.decision_table(result),
            Note(aims.largest_sentence(result)),
        ],
        choices=[comparison.full_name(outcome) for outcome in outcomes],
        sections=[
            *_sharing(result),
            *_plans(result),
            *(rules.sections(result) if result.request.asks_for_rules else ()),
        ],
        appendix=[
            Section(_("Where the stock stands"), standing),
            Section(_("Catches before the {year} season", year=outlook.season), season.catch_tables(outlook)),
            *_ranking(result),
            Section(_("Which catch goes with which risk?"), _risks(result)),
        ],
        assumptions=_assumptions(result),
        checks=[checklist.verdict(result.findings), Bullets(checklist.warnings(result.findings))],
        arguments=settings.arguments(result),
        results={
            "start_year": outlook.season,
            "end_year": objective.target_year,
            "baseline_year": objective.baseline_year,
            "talc": result.limit.talc,
            "catch": result.largest.catch,
            "catch_with_bad_years": result.largest_with_bad_years,
            "options": list(map(_fields, outcomes, result.long_runs)),
        },
    )


def take_home(result: Result) -> dict[str, Case]:
    """Return the take-home file's one case, under an empty name, with a slider unless the fit failed.

    Harvest rules are left to the PDF, since their trials can take a minute.
    """
    whole = case(result := result.without("rules"))
    tried: list[Block] = [] if result.failure else [Note(harvest.scope(result.fit.stock)), slider(result)]
    return {"": replace(whole, interactive=tried, options=[Markup(cards_html(result)), *whole.options])}


def _sharing(result: Result) -> list[Section]:
    if result.request.sharing is None:
        return []
    return [Section(sharing.tags_title(result), [sharing.tags_table(result), Note(sharing.rounding_note(result))])]


def _plans(result: Result) -> list[Section]:
    """Return, for a mixed hunt, what an animal costs in each hunt, and each plan hunt by hunt."""
    if not result.fit.stock.hunts:
        return []
    own = [(option, result.given(plan=option.plan).plan) for option in result.options if option.plan]
    shown = own[0][1] if own else result.plan
    blocks: list[Block] = [Picture(cost_chart(shown), ROW_HEIGHT * len(shown.hunts), has_legend=False)]
    for option, plan in own:
        name = _("“{name}”", name=comparison.name_of(option)) if option.has_own_name else ""
        blocks += [joined(name, plans.cost_sentence(plan), plans.against_limit(result, plan)), plans.plan_table(plan)]
    return [Section(_("Where and when to hunt"), [*blocks, Note(plans.others_not_assessed(result.fit.stock))])]


def _ranking(result: Result) -> list[Section]:
    if not (risks := result.variant_risks):
        return []
    table, note = comparison.variant_table(result), Note(comparison.added_catch_note(risks))
    if len(result.options) == 1:
        return [Section(_("The same catch in each variant"), [table, note])]
    return [Section(_("Does the ranking hold across the variants?"), [comparison.ranking_sentence(risks), table, note])]


def _risks(result: Result) -> list[Block]:
    notes = [aims.bad_years_note(result), *aims.two_goals(result)[1][1:]]
    if any(option.struck_and_lost != result.request.struck_and_lost for option in result.options):
        notes.append(_("This curve does not use the losses that are set for an option."))
    return [Pair(Picture(risk_chart(result), 190), aims.risk_table(result), 0.45), Note(" ".join(notes))]


def _assumptions(result: Result) -> list[str]:
    advice = result.outlook.stock.advice
    yearly = [
        _(
            "“{name}” lands, year by year from {year}: {catches}.",
            name=outcome.option.title,
            year=outcome.projection.start_year,
            catches="; ".join(map(numbers.exact, outcome.catches)),
        )
        for outcome in result.outcomes
        if len(set(outcome.catches)) > 1
    ]
    return [
        aims.statement(result) if result.request.objective else "",
        harvest.scope(result.fit.stock),
        *yearly,
        _(
            "Animals struck and lost come on top of the catches, at the model's estimated rate unless the table gives another."
        ),
        harvest.variation_sentence(result),
        _("The TALC and the PBR use a recovery factor of {factor}.", factor=float(advice.recovery_factor))
        + f" {_(advice.recovery_factor_source)}",
        _(
            "{name}: {value}",
            name=_("Precautionary and critical levels"),
            value=framework_names()[result.request.levels],
        )
        + ". "
        + _(
            "Above the precautionary level a stock is in the healthy zone; below the critical level, in the critical zone. These levels are computed here and are not adopted ones."
        ),
    ]


def _fields(outcome: Outcome, long_run: LongRun) -> dict[str, Any]:
    projection = outcome.projection
    return {
        "name": comparison.name_of(outcome.option),
        "catches": outcome.catches,
        **({"plan": dict(outcome.option.plan)} if outcome.option.plan else {}),
        "probability_of_decline": projection.probability_of_decline,
        "probability_of_objective": 1 - outcome.risk,
        "probability_below_limit_in_50_years": long_run.ever_below_limit,
        "recovery": long_run.recovery and long_run.recovery.summary(),
        "probability_of_collapse": projection.probability_of_collapse,
        "probability_above_precautionary": outcome.status.above_precautionary,
        "probability_above_limit": outcome.status.above_limit,
        "final_abundance": dict(zip(("q50", "q2.5", "q97.5"), projection.fan.at(projection.end_year), strict=True)),
    }
