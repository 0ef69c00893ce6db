"""Harvest options in words: the decision table, and whether their ranking holds."""

from collections.abc import Sequence
from contextvars import Context
from dataclasses import replace

from marmam_core.advice.objective import Objective
from marmam_core.production.comparison import (
    LONG_RUN_YEARS,
    MAX_NAME_LENGTH,
    TIE,
    Option,
    Outcome,
    VariantRisks,
    ranking_holds,
)
from marmam_core.production.outlook import Outlook
from marmam_ui.i18n import _, language, languages, numbers, use_language
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording.harvest import NOTABLE_COLLAPSE, landmarks
from marmam_ui.wording.assessment import origin_label, unreliability, variant_name
from marmam_ui.wording.blocks import Table


def starting_options(outlook: Outlook) -> list[Option]:
    """What a board would look at first."""
    return [Option(name, (catch,)) for name, catch in landmarks(outlook).items()]


def option_name(catches: Sequence[float]) -> str:
    if len(set(catches)) > 1:
        return _("Yearly catches")
    return _("{catch} a year", catch=numbers.exact(catches[0]))


def translated(option: Option, outlook: Outlook) -> Option:
    """A name that we gave, in whichever language, follows the current one. A user's own name stays."""

    def ours(code: str) -> list[str]:
        use_language(code)
        return [option_name(option.catches), *landmarks(outlook)]

    for names in (Context().run(ours, code) for code in languages()):
        if option.name in names:
            return replace(option, name=ours(language())[names.index(option.name)])
    return option


def full_name(outcome: Outcome) -> str:
    """It says how many animals, whatever the option is called."""
    name, amount = outcome.option.name, option_name(outcome.catches)
    return name if name == amount or len(set(outcome.catches)) > 1 else f"{name} ({amount})"


def change_sentence(outcome: Outcome) -> str:
    median = float(outcome.projection.change[2])
    return _(
        "{name}: {value}", name=full_name(outcome), value=numbers.signed_percent(median, int(abs(median) < 0.0995))
    )


def tidy_name(typed: str) -> str:
    return " ".join(typed.split())[:MAX_NAME_LENGTH].strip()


def named_option(catches: float | Sequence[float], struck_and_lost: float | None) -> Option:
    yearly = tuple(catches) if isinstance(catches, Sequence) else (catches,)
    return Option(option_name(yearly), yearly, struck_and_lost)


def summary_sentence(outcomes: Sequence[Outcome], objective: Objective) -> str:
    ordered = sorted(outcomes, key=lambda outcome: outcome.risk)
    safest, riskiest = ordered[0], ordered[-1]
    start, end = safest.projection.start_year, safest.projection.end_year
    if len(ordered) == 1:
        return aims.harvest_sentence(objective, start, safest.catches, safest.risk)
    values = {"safest": safest.option.name, "riskiest": riskiest.option.name}
    best, worst = (aims.told_chance(objective, each.risk) for each in (safest, riskiest))
    if objective.aim == "no-decline":
        return _(
            "The chance that the stock is smaller in {end} than in {start} runs from {low} (“{safest}”) to {high} (“{riskiest}”).",
            start=start,
            end=end,
            low=best,
            high=worst,
            **values,
        )
    return _(
        "The chance that {condition} runs from {high} (“{safest}”) to {low} (“{riskiest}”).",
        condition=aims.condition(objective, start),
        high=best,
        low=worst,
        **values,
    )


def meeting_sentence(outcomes: Sequence[Outcome], objective: Objective) -> str:
    if len(outcomes) == 1:
        return aims.verdict(objective, outcomes[0].risk)
    statement = aims.statement(objective, outcomes[0].projection.start_year)
    names = ", ".join(_("“{name}”", name=each.option.name) for each in outcomes if objective.accepts(each.risk))
    return f"{statement} " + (
        _("It is met by {names}.", names=names) if names else _("None of these options meets it.")
    )


def collapse_warnings(outcomes: Sequence[Outcome]) -> str:
    return " ".join(
        _(
            "Under “{name}”, the chance that the stock is wiped out is {chance}.",
            name=outcome.option.name,
            chance=numbers.chance(chance),
        )
        for outcome in outcomes
        if (chance := outcome.projection.probability_of_collapse) >= NOTABLE_COLLAPSE
    )


def long_run_warnings(options: Sequence[Option], risks: Sequence[float]) -> list[str]:
    """An option may meet the objective and still mine the stock."""
    return [
        _(
            "If “{name}” went on, the chance of falling below the limit level within {years} years is {chance}.",
            name=option.name,
            years=LONG_RUN_YEARS,
            chance=numbers.chance(risk),
        )
        for option, risk in zip(options, risks, strict=True)
        if risk >= aims.NOTABLE_LONG_RUN_RISK
    ]


def decision_table(outcomes: Sequence[Outcome], objective: Objective, long_run_risks: Sequence[float]) -> Table:
    end = outcomes[0].projection.end_year
    header = [
        _("Option"),
        _("Landed catch a year"),
        _("Chance of decline"),
        _("Meets the objective (chance)"),
        _("Chance above the precautionary level"),
        _("Chance above the limit level"),
        aims.long_run_label(),
        _("Abundance in {year} (95% interval)", year=end),
    ]
    rows = [
        [
            outcome.option.name,
            _landed(outcome),
            numbers.probability(outcome.projection.probability_of_decline),
            aims.met_cell(objective, outcome.risk),
            numbers.probability(outcome.status.above_precautionary),
            numbers.probability(outcome.status.above_limit),
            numbers.probability(long_run_risk),
            numbers.with_interval(*outcome.projection.fan.at(end), show=numbers.abundance),
        ]
        for outcome, long_run_risk in zip(outcomes, long_run_risks, strict=True)
    ]
    return Table(header, rows)


def ranking_sentence(variants: Sequence[VariantRisks]) -> str:
    if ranking_holds(variants):
        return _(
            "The ranking of the options holds in all {count} variants, though the chances themselves differ.",
            count=len(variants),
        )
    return _("The ranking of the options changes between variants, so the choice depends on which one is believed.")


def variant_table(options: Sequence[Option], variants: Sequence[VariantRisks], objective: Objective) -> Table:
    """Each cell is a chance, with its rank from the safest."""
    rows = []
    for variant in variants:
        name = variant_name(variant.assessment.stock)
        if variant.assessment.origin == "own":
            name += f" ({origin_label('own')})"
        ranks = [1 + sum(other < risk - TIE for other in variant.risks) for risk in variant.risks]
        cells = [
            f"{numbers.probability(aims.curve_value(objective, risk))} ({rank})"
            for risk, rank in zip(variant.risks, ranks, strict=True)
        ]
        rows.append([f"{name} {unreliability(variant.assessment)}".strip(), *cells])
    return Table(
        [_("{chance} (rank, safest first)", chance=aims.curve_label(objective)), *(option.name for option in options)],
        rows,
    )


def added_catch_note(variants: Sequence[VariantRisks]) -> str:
    areas = {variant.assessment.stock.modelled_part: variant.added_catch for variant in variants if variant.added_catch}
    return " ".join(
        _(
            "Where the model covers another area ({area}), each catch is changed by {added} a year, the difference in recent catches.",
            area=_(area),
            added=("+" if added > 0 else "") + numbers.decimal(added),
        )
        for area, added in areas.items()
    )


def _landed(outcome: Outcome) -> str:
    low, high = min(outcome.catches), max(outcome.catches)
    text = numbers.exact(low) if low == high else numbers.span(numbers.exact(low), numbers.exact(high))
    if (lost := outcome.option.struck_and_lost) is None:
        return text
    return _("{landed}, with {lost} lost per 100", landed=text, lost=round(100.0 * lost, 6))
