"""Harvest options in words: the decision table, and whether their ranking holds."""

from collections.abc import Sequence

from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import MAX_NAME_LENGTH, TIE, Option, Outcome, VariantRisks, ranking_holds
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.assessment import origin_label, unreliability, variant_name
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.production import decline_sentence, talc_name


def starting_options(assessment: ProductionAssessment) -> list[Option]:
    """What a board would look at first."""
    return [
        Option(_("Recent catch"), (float(round(assessment.stock.recent_catch.landed)),)),
        Option(talc_name(assessment.stock), (float(round(assessment.modelled_talc)),)),
    ]


def option_name(catches: Sequence[float]) -> str:
    if len(set(catches)) > 1:
        return _("Yearly catches")
    return _("{catch} a year", catch=numbers.exact(catches[0]))


def tidy_name(typed: str) -> str:
    return " ".join(typed.split())[:MAX_NAME_LENGTH].strip()


def named_option(catches: float | Sequence[float], struck_and_lost: float | None) -> Option:
    yearly = tuple(catches) if isinstance(catches, Sequence) else (catches,)
    return Option(option_name(yearly), yearly, struck_and_lost)


def summary_sentence(outcomes: Sequence[Outcome]) -> str:
    ordered = sorted(outcomes, key=lambda outcome: outcome.projection.probability_of_decline)
    safest, riskiest = ordered[0], ordered[-1]
    start, end = safest.projection.start_year, safest.projection.end_year
    if len(ordered) == 1:
        catch = safest.catches[0] if len(set(safest.catches)) == 1 else safest.catches
        return decline_sentence(catch, safest.projection.probability_of_decline, start, end)
    return _(
        "The chance that the stock is smaller in {end} than in {start} runs from {low} (“{safest}”) to {high} (“{riskiest}”).",
        start=start,
        end=end,
        low=numbers.chance(safest.projection.probability_of_decline),
        safest=safest.option.name,
        high=numbers.chance(riskiest.projection.probability_of_decline),
        riskiest=riskiest.option.name,
    )


def collapse_warnings(outcomes: Sequence[Outcome]) -> str:
    return " ".join(
        _(
            "Under “{name}”, the chance that the stock is wiped out is {chance}.",
            name=outcome.option.name,
            chance=numbers.chance(chance),
        )
        for outcome in outcomes
        if (chance := outcome.projection.probability_of_collapse) >= 0.01
    )


def decision_table(outcomes: Sequence[Outcome]) -> Table:
    end = outcomes[0].projection.end_year
    header = [
        _("Option"),
        _("Landed catch a year"),
        _("Chance of decline"),
        _("Chance above the precautionary level"),
        _("Chance above the limit level"),
        _("Abundance in {year} (95% interval)", year=end),
    ]
    rows = [
        [
            outcome.option.name,
            _landed(outcome),
            numbers.probability(outcome.projection.probability_of_decline),
            numbers.probability(outcome.status.above_precautionary),
            numbers.probability(outcome.status.above_limit),
            numbers.with_interval(*outcome.projection.fan.at(end), show=numbers.abundance),
        ]
        for outcome in outcomes
    ]
    return Table(header, rows)


def ranking_sentence(variants: Sequence[VariantRisks]) -> str:
    if ranking_holds(variants):
        return _(
            "The ranking by chance of decline holds in all {count} variants, though the chances themselves differ.",
            count=len(variants),
        )
    return _(
        "The ranking by chance of decline changes between variants, so the choice depends on which one is believed."
    )


def variant_table(options: Sequence[Option], variants: Sequence[VariantRisks]) -> Table:
    """Each cell is a chance of decline, with its rank from the safest."""
    rows = []
    for variant in variants:
        name = variant_name(variant.assessment.stock)
        if variant.assessment.origin == "own":
            name += f" ({origin_label('own')})"
        ranks = [1 + sum(other < risk - TIE for other in variant.risks) for risk in variant.risks]
        cells = [f"{numbers.probability(risk)} ({rank})" for risk, rank in zip(variant.risks, ranks, strict=True)]
        rows.append([f"{name} {unreliability(variant.assessment)}".strip(), *cells])
    return Table([_("Chance of decline (rank, safest first)"), *(option.name for option in options)], rows)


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
