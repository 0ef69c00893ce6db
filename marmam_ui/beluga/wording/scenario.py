"""The beluga's scenarios in words."""

from collections.abc import Sequence

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.projection import Comparison, Outcome, Projection
from marmam_core.beluga.scenario import MAX_YEARS, Regime, Scenario
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Figure, Table
from marmam_ui.wording.plain import animals


def degrees(warming: float) -> str:
    """Write a change in temperature in °C, with its sign."""
    return _("{degrees}\u00a0°C", degrees=("+" if warming > 0 else "") + numbers.exact(warming))


def factor_change(factor: float) -> str:
    """Write a factor as a signed change, such as 0.75 as "-25%"."""
    return numbers.signed_percent(factor - 1, 0 if round(100 * factor, 6).is_integer() else 1)


def scenario_name(scenario: Scenario) -> str:
    """Name a scenario by its changes in temperature and mortality, or "No change"."""
    parts = [
        _("Gulf temperature {change}", change=degrees(scenario.warming)) if scenario.warming else "",
        _("General mortality {change}", change=factor_change(scenario.baseline_hazard))
        if scenario.baseline_hazard != 1
        else "",
        _("Birth complications {change}", change=factor_change(scenario.dystocia_hazard))
        if scenario.dystocia_hazard != 1
        else "",
    ]
    return "; ".join(filter(None, parts)) or _("No change")


def regime_names() -> dict[Regime, str]:
    """Return the translated name of each regime: the past whose good and bad years the future resembles."""
    return {
        "matched": _("Recent years for calves, the whole record for adults"),
        "long-run": _("The whole record, at all ages"),
        "recent": _("Recent years, at all ages"),
    }


def regime_explanation(assessment: BelugaAssessment) -> str:
    """Explain the choice of regime, and whether recent years were harder or kinder than usual in this fit."""
    stock = assessment.stock
    young, all_ages = (assessment.recent_excess(effect) for effect in ("young", "all_ages"))
    calves, adults = (_("harder") if excess > 0 else _("kinder") for excess in (young, all_ages))
    return _(
        "Some years are good for belugas and some are bad, for reasons the model cannot name. Nobody knows whether the years ahead will be like recent ones ({recent}–{last}) or like the whole record since {first}, and this choice can matter more than any measure. In this fit, recent years were {calves} than usual in what affects only the young, and {adults} in what affects all ages. The first option is the default because it comes closest to the paper's results; the last is what the paper's text describes.",
        recent=stock.recent_from,
        last=stock.recent_until,
        first=stock.first_year,
        calves=calves,
        adults=adults,
    )


def regime_table(projections: Sequence[Projection]) -> Table:
    """Return one scenario's mean final abundance and chance of ending above the critical level, under each regime."""
    rows = [
        [
            regime_names()[each.scenario.regime],
            numbers.abundance(each.outcome.mean_final_abundance),
            numbers.probability(each.outcome.probability_above_limit),
        ]
        for each in projections
    ]
    return Table(
        [
            _("The years ahead resemble"),
            _("Mean abundance in {year}", year=projections[0].end_year),
            _("Ends above the critical level"),
        ],
        rows,
    )


def assumed(assessment: BelugaAssessment, scenario: Scenario) -> str:
    """Return all in which a scenario departs from no change, for a headline."""
    parts = [scenario_name(scenario)]
    if scenario.start_year and scenario.changes_hazards:
        is_late = scenario.start_year > assessment.stock.final_year + scenario.years
        late = _("mortality changes only in {year}, after the last year shown", year=scenario.start_year)
        parts.append(late if is_late else _("from {year}", year=scenario.start_year))
    if scenario.regime != Scenario().regime:
        parts.append(_("years ahead like: {regime}", regime=regime_names()[scenario.regime].lower()))
    return "; ".join(parts)


def answer(assessment: BelugaAssessment, comparison: Comparison) -> str:
    """Give the median final abundance, then the chance of ending above the critical level.

    If the scenario changes anything, each stands beside the figure with no change.
    """
    chosen, baseline = comparison.chosen.outcome, comparison.baseline.outcome
    values = {
        "scenario": assumed(assessment, comparison.chosen.scenario),
        "year": comparison.chosen.end_year,
        "count": numbers.abundance(chosen.median_final_abundance),
        "animals": animals(assessment.stock),
        "chance": numbers.chance(chosen.probability_above_limit),
    }
    if comparison.chosen.scenario.is_baseline:
        return _(
            "{scenario}: probably {count} {animals} in {year}. The chance of being above the critical level then is {chance}.",
            **values,
        )
    return _(
        "{scenario}: probably {count} {animals} in {year}, against {usual} with no change. The chance of being above the critical level is {chance}, against {baseline}.",
        **values,
        usual=numbers.abundance(baseline.median_final_abundance),
        baseline=numbers.chance(baseline.probability_above_limit),
    )


def assumptions(assessment: BelugaAssessment, projection: Projection) -> str:
    """State the scenario's choices, and the sampling error of its chances."""
    return f"{choices_made(assessment, projection)} {precision(projection.scenario)}"


def choices_made(assessment: BelugaAssessment, projection: Projection) -> str:
    """Say what the scenario changes and from when, and which past its years resemble."""
    scenario, first = projection.scenario, assessment.stock.final_year
    start, sentences = scenario.start_year or first + 1, [f"{scenario_name(scenario)}."]
    if scenario.warming:
        reached = degrees(round(scenario.warming * scenario.years / MAX_YEARS, 2))
        sentences.append(
            _(
                "The temperature changes steadily, reaching {change} in {year}.",
                change=reached,
                year=projection.end_year,
            )
        )
    if scenario.changes_hazards and start > projection.end_year:
        sentences.append(_("Mortality changes only in {year}, after the last year shown.", year=start))
    elif scenario.changes_hazards:
        sentences.append(_("Mortality changes from {year} on.", year=start))
    sentences.append(_("The years ahead resemble: {regime}.", regime=regime_names()[scenario.regime].lower()))
    return " ".join(sentences)


def precision(scenario: Scenario) -> str:
    """Say how far a chance may be off through sampling alone: two standard errors at a chance of one half."""
    return _(
        "From {count} simulated futures, so a chance may be off by about {points} in 100 through sampling alone.",
        count=float(scenario.trajectories),
        points=numbers.significant(100 / scenario.trajectories**0.5, 1),
    )


def outcome_figures(assessment: BelugaAssessment, comparison: Comparison) -> list[Figure]:
    """Return the scenario's median and mean final abundance, and its chance of decline over a generation."""
    outcome, year = comparison.chosen.outcome, comparison.chosen.end_year
    against = _("{change} against no change", change=numbers.signed_percent(comparison.change))
    return [
        Figure(
            _("Median abundance in {year}", year=year),
            numbers.abundance(outcome.median_final_abundance),
            _("95% interval: {span}", span=_span(outcome)),
        ),
        Figure(
            _("Mean abundance in {year}", year=year),
            numbers.abundance(outcome.mean_final_abundance),
            "" if comparison.chosen.scenario.is_baseline else against,
        ),
        Figure(
            _("Chance of decline over a generation"),
            numbers.probability(outcome.probability_of_decline),
            _(
                "From {first} to {last}",
                first=assessment.stock.final_year,
                last=assessment.stock.final_year + assessment.stock.published.generation,
            ),
        ),
    ]


def outcome_table(assessment: BelugaAssessment, comparison: Comparison) -> Table:
    """Return the chance of each outcome with no change and, if it differs, under the chosen scenario."""
    levels, year, few = (
        assessment.stock.published,
        comparison.chosen.end_year,
        assessment.stock.published.quasi_extinction,
    )
    generation = assessment.stock.final_year + levels.generation
    productive, precautionary, limit = map(
        numbers.abundance, (assessment.productive_level, *assessment.refitted_levels.medians)
    )
    chances = {
        "probability_above_productive": _(
            "Above the most productive level ({level}) in {year}", level=productive, year=year
        ),
        "probability_above_precautionary": _(
            "Above the precautionary level ({level}) in {year}", level=precautionary, year=year
        ),
        "probability_above_limit": _("Above the critical level ({level}) in {year}", level=limit, year=year),
        "probability_always_above_limit": _("Above the critical level in every year to {year}", year=year),
        "probability_quasi_extinction": _("Quasi-extinct in {year}: {few} animals or fewer", few=few, year=year),
        "probability_quasi_extinction_females": _(
            "Quasi-extinct in {year}: {few} adult females or fewer", few=few, year=year
        ),
        "probability_ever_quasi_extinction_females": _(
            "Down to {few} adult females at any time to {year}", few=few, year=year
        ),
        "probability_growth_above_1_percent": _(
            "Grows by over 1% a year for a generation (to {year})", year=generation
        ),
        "probability_decline_beyond_1_percent": _(
            "Shrinks by over 1% a year for a generation (to {year})", year=generation
        ),
    }
    columns = {_("This scenario"): comparison.chosen.outcome} if not comparison.chosen.scenario.is_baseline else {}
    columns[_("No change (baseline)")] = comparison.baseline.outcome
    rows = [
        [label, *(numbers.probability(getattr(each, name)) for each in columns.values())]
        for name, label in chances.items()
    ]
    return Table([_("Chance of each outcome"), *columns], rows)


def thresholds_note() -> str:
    """Explain the three reference levels, and the two meanings of quasi-extinct."""
    return _(
        "The three levels are 60%, 48% and 24% of the number that the habitat can support today, as in the paper. They come from this fit, like the abundance held against them, so they differ from the published ones. Below the critical level, serious harm may occur. Quasi-extinct means too few to count on recovery: the paper defines it by adult females, but its table matches a count of all animals, so both are given."
    )


def _span(outcome: Outcome) -> str:
    return numbers.span(numbers.abundance(outcome.final_abundance_low), numbers.abundance(outcome.final_abundance_high))
