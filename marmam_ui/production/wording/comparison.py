"""Harvest options in words: the decision table, and whether their ranking holds."""

from collections.abc import Sequence
from dataclasses import replace

from marmam_core.production.comparison import (
    MAX_NAME_LENGTH,
    TIE,
    Option,
    Outcome,
    VariantRisks,
    ranking_holds,
)
from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording import long_run
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording.plans import catch_label
from marmam_ui.wording.assessment import chosen_assumptions, origin_label, unreliability, variant_name
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.plain import joined, size, size_against


def name_of(option: Option) -> str:
    """Return the option's title in the current language."""
    return say(option.title)


def full_name(outcome: Outcome) -> str:
    """Return the option's name with its catch, so that it says how many animals whatever it is called."""
    option = replace(outcome.option, catches=tuple(outcome.catches))
    is_plain = not option.name or len(set(option.catches)) > 1
    return name_of(option) if is_plain else f"{name_of(option)} ({say(option.amount)})"


def change_sentence(outcome: Outcome, change: float) -> str:
    """Return the option's full name with a `change`, a share of the stock, as a signed percentage."""
    return _(
        "{name}: {value}", name=full_name(outcome), value=numbers.signed_percent(change, int(abs(change) < 0.0995))
    )


def tidy_name(typed: str) -> str:
    """Return a typed name with single spaces, cut to the longest that an option may have."""
    return " ".join(typed.split())[:MAX_NAME_LENGTH].strip()


def summary_sentence(result: Result) -> str:
    """Give the size of the change under the best and the worst option, and under the recent catch."""
    ordered = sorted(result.outcomes, key=lambda outcome: -outcome.change)
    best, worst = ordered[0], ordered[-1]
    if len(ordered) == 1:
        return aims.size_sentence(result, best)
    sentence = _(
        "In {end} the stock would probably be {best} under “{safest}”, and {worst} under “{riskiest}”.",
        end=result.objective.target_year,
        best=size_against(best.change, result.objective.baseline_year),
        worst=size(worst.change),
        safest=full_name(best),
        riskiest=full_name(worst),
    )
    has_recent = any(set(each.catches) == {result.outlook.recent_landed} for each in (best, worst))
    return sentence if has_recent else f"{sentence} {aims.with_no_change(result)}"


def meeting_sentence(result: Result) -> str:
    """Say which options meet the objective, if there is one, and which assumptions were changed."""
    outcomes, objective = result.outcomes, result.objective
    if len(outcomes) == 1:
        return aims.chance_line(result, outcomes[0].risk)
    if not result.request.has_objective:
        return chosen_assumptions(result)
    names = ", ".join(_("“{name}”", name=name_of(each.option)) for each in outcomes if objective.accepts(each.risk))
    met = _("It is met by {names}.", names=names) if names else _("None of these options meets it.")
    return joined(aims.statement(result), met, chosen_assumptions(result))


def decision_table(result: Result) -> Table:
    """Return a row for each option: its catch, the abundance that it leads to, its chances and its long run."""
    objective, has_objective = result.objective, result.request.has_objective
    has_plans = any(each.plan for each in result.options)
    header = [
        _("Option"),
        *[_("Landed in all")] * has_plans,
        catch_label(result.fit.stock),
        _("Animals in {year} (95% interval)", year=objective.target_year),
        _("Change from {year}", year=objective.baseline_year),
        _("Chance of any decline"),
        *[_("Meets the objective (chance)")] * has_objective,
        _("Chance healthy in {year}", year=objective.target_year),
        *long_run.headers(result.level_to_regain, is_short=True),
    ]
    rows = [
        [
            name_of(outcome.option),
            *[numbers.decimal(outcome.option.landed_in_all) if outcome.option.plan else "–"] * has_plans,
            _landed(outcome),
            numbers.with_interval(*outcome.projection.fan.at(outcome.projection.end_year), show=numbers.abundance),
            numbers.signed_percent(outcome.change),
            numbers.probability(outcome.projection.probability_of_decline),
            *[aims.met_cell(objective, outcome.risk)] * has_objective,
            numbers.probability(outcome.status.above_precautionary),
            *long_run.cells(later),
        ]
        for outcome, later in zip(result.outcomes, result.long_runs, strict=True)
    ]
    return Table(header, rows)


def ranking_sentence(variants: Sequence[VariantRisks]) -> str:
    """Say whether the options rank the same, by risk, in every variant of the model."""
    if ranking_holds(variants):
        return _(
            "The ranking of the options holds in all {count} variants, though the chances themselves differ.",
            count=len(variants),
        )
    return _("The ranking of the options changes between variants, so the choice depends on which one is believed.")


def variant_table(result: Result) -> Table:
    """Return each option's chance in each variant, with its rank from the safest."""
    objective, rows = result.objective, []
    for variant in result.variant_risks:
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
        [_("{chance} (rank, safest first)", chance=aims.curve_label(objective)), *map(name_of, result.options)],
        rows,
    )


def added_catch_note(variants: Sequence[VariantRisks]) -> str:
    """Say how the catches were changed for variants that model another area. The text is empty if none were."""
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
    if outcome.option.plan:
        low = high = round(low)
    text = numbers.exact(low) if low == high else numbers.span(numbers.exact(low), numbers.exact(high))
    if (lost := outcome.option.struck_and_lost) is None:
        return text
    return _("{landed}, with {lost} lost per 100", landed=text, lost=round(100.0 * lost, 6))
