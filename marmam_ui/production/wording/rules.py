"""Harvest rules in words: how safe, how much, how steady; under stress; and the rule that meets an objective."""

from marmam_core.production.ahead import wade
from marmam_core.production.ahead.outcome import Found, RuleOutcome
from marmam_core.production.ahead.rules import CAPACITY_YEARS, DIE_OFF_YEAR, KIND_NAMES, Kind, Rule, Schedule
from marmam_core.production.outlook import Outlook
from marmam_core.results.production.ahead import Trial
from marmam_core.results.production.result import Result
from marmam_core.results.production.warnings import NOTABLE_LONG_RUN_RISK
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording import long_run
from marmam_ui.production.wording.objective import met_cell
from marmam_ui.production.wording.plans import catch_label
from marmam_ui.wording.blocks import Table

UNSAFE_MARK = " †"


def kind_names() -> dict[Kind, str]:
    """Return the translated name of each kind of rule."""
    return {kind: say(name) for kind, name in KIND_NAMES.items()}


def kind_meanings() -> list[str]:
    """Return a short explanation of each kind of rule."""
    return [
        _(
            "Follow the model: after each survey the model is updated, and gives the total allowable landed catch (TALC) by the potential biological removal (PBR) formula."
        ),
        _("Follow the survey: the same formula, on the latest survey alone."),
        _(
            "Follow the objective: after each survey, the largest catch that meets the board's objective from then on, or no hunt if none does. A decline is always measured from the baseline year, so earlier losses must be made up."
        ),
        _("Constant catch: the surveys change nothing."),
    ]


def rule_name(rule: Rule, outlook: Outlook) -> str:
    """Return a rule's translated title. One with no recovery factor of its own is named with the stock's."""
    return say(rule.title(outlook.limit.recovery_factor))


def trial_names() -> dict[str, str]:
    """Return what each stress trial supposes, by the trial's id, with the base case first."""
    return {
        "base": _("The model is right"),
        "surveys-too-high": _("Surveys count twice the true number"),
        "catches-under-reported": _("Twice as many are landed as reported"),
        "lower-growth": _("The stock grows half as fast"),
        "falling-capacity": _("The carrying capacity halves in {years} years", years=CAPACITY_YEARS),
        "die-off": _("A fifth of the stock dies after {years} years", years=DIE_OFF_YEAR),
    }


def safety_sentence(outcome: RuleOutcome, result: Result) -> str:
    """Give a rule's chance of ending in the healthy zone, and of ever being below the critical level.

    For a stock that has the critical level to regain, the chance of being back above it takes the second's place.
    """
    outlook = result.outlook
    if result.level_to_regain == "limit":
        recovery = outcome.recovery("limit")
        chances = _(
            "Under the rule “{rule}”, the chance that the stock is above the critical level in {end} is {above}, and the chance that it is in the healthy zone is {healthy}.",
            rule=rule_name(outcome.rule, outlook),
            end=outcome.end_year,
            above=numbers.chance(recovery.chance),
            healthy=numbers.chance(outcome.probability_above_precautionary),
        )
        year = recovery.likely_year
        return f"{chances} " + _("It is likely to be back above by {year}.", year=year) if year else chances
    return _(
        "Under the rule “{rule}”, the chance that the stock is in the healthy zone in {end} is {healthy}, and the chance that it is ever below the critical level is {below}.",
        rule=rule_name(outcome.rule, outlook),
        end=outcome.end_year,
        healthy=numbers.chance(outcome.probability_above_precautionary),
        below=numbers.chance(outcome.probability_ever_below_limit),
    )


def catch_sentence(outcome: RuleOutcome, need: float) -> str:
    """Give a rule's yearly catch, the share of the `need` that it meets, and how much its limit moves.

    `need` is in animals landed a year, and zero leaves it out. For a mixed hunt, only the catch from this stock is
    given.
    """
    if outcome.outlook.stock.hunts:
        return _(
            "On average, about {catch} a year would come from this stock.",
            catch=numbers.animals(outcome.median_mean_catch),
        )
    landed = _(
        "On average, about {catch} would be landed a year, which meets {met} of a need of {need}.",
        catch=numbers.decimal(outcome.median_mean_catch),
        met=numbers.percent(outcome.need_met(need)),
        need=float(need),
    )
    if not need:
        landed = _(
            "On average, about {catch} would be landed a year.", catch=numbers.decimal(outcome.median_mean_catch)
        )
    if outcome.rule.kind == "constant" or len(outcome.paths.limits) == 1:
        return f"{landed} " + _("The limit never changes.")
    change = numbers.percent(outcome.median_change)
    return f"{landed} " + _("The limit moves by about {change} at each survey.", change=change)


def schedule_sentence(schedule: Schedule, season: int) -> str:
    """State the simulated surveys: their CV, the first year, the interval and any lag before a limit changes."""
    surveys = _(
        "A survey with a coefficient of variation (CV) of {cv} is flown in {season}. Years until each next one: {every}. Every limit is taken in full.",
        cv=float(schedule.survey_cv),
        season=season,
        every=schedule.survey_every,
    )
    lag = _("Years from each survey to the limit that it sets: {lag}.", lag=schedule.lag)
    return f"{surveys} {lag}" if schedule.lag else surveys


def rule_table(result: Result) -> Table:
    """Return a row for each rule: how safe it is, how much it lands, and how steady its limit is."""
    outlook, objective, need, outcomes = result.outlook, result.objective, result.need, result.rule_outcomes()
    end, is_below = outcomes[0].end_year, result.level_to_regain == "limit"
    header = [
        _("Rule"),
        _("In the healthy zone in {year}", year=end),
        long_run.recovery_header("limit") if is_below else _("Ever below the critical level"),
        _("Animals in {year}", year=end),
        catch_label(outlook.stock),
        _("Need met"),
        _("Change in the limit at a survey"),
        *[_("Meets the objective for {year}?", year=objective.target_year)] * result.request.has_objective,
    ]
    rows = [
        [
            rule_name(each.rule, outlook) + UNSAFE_MARK * each.is_unsafe,
            numbers.probability(each.probability_above_precautionary),
            long_run.recovery_cell(each.recovery("limit"))
            if is_below
            else numbers.probability(each.probability_ever_below_limit),
            numbers.abundance(each.median_final_abundance),
            numbers.decimal(each.median_mean_catch),
            numbers.percent(each.need_met(need)) if need else "–",
            numbers.percent(each.median_change),
            *[met_cell(objective, risk)] * result.request.has_objective,
        ]
        for each, risk in zip(outcomes, result.rule_risks(), strict=True)
    ]
    return Table(header, rows)


def band_note() -> str:
    """Explain the band and the thin lines in the charts of a rule's futures."""
    return _(
        "The band holds 95 futures in 100. The thin lines are three single futures: they show the jumps that it hides."
    )


def table_note(count: int) -> str:
    """Say that the `rule_table` rests on `count` simulated futures, and that its amounts are medians."""
    return _(
        "From {count} simulated futures, the same for every rule. Animals, catches and changes are those of the middle future.",
        count=float(count),
    )


def stress_table(result: Result) -> Table:
    """Return each rule's chances in each stress trial, with a row for each trial.

    `stress_heading` explains the cells.
    """

    def cell(trial: Trial) -> str:
        safety, recovery = trial.safety, trial.recovery
        chance = safety.ever_below_limit
        is_marked = round(chance + 1e-9, 2) >= NOTABLE_LONG_RUN_RISK
        if recovery and recovery.level == "limit":
            chance, is_marked = recovery.chance, recovery.likely_year is None
        values = {"below": numbers.probability(chance), "healthy": numbers.probability(safety.above_precautionary)}
        return "▲ " * is_marked + _("{below} (healthy: {healthy})", **values) + UNSAFE_MARK * safety.is_unsafe

    rows = [[name, *(cell(own[trial]) for own in result.stress_trials())] for trial, name in trial_names().items()]
    return Table([_("What if…"), *(rule_name(rule, result.outlook) for rule in result.rules.rules)], rows)


def stress_heading(result: Result) -> str:
    """Say what the two chances and the ▲ in each cell of the `stress_table` mean."""
    end = result.outlook.season + result.rules.schedule.years
    if result.level_to_regain == "limit":
        return _(
            "The chance that the stock is above the critical level in {end}, and in brackets that it is in the healthy zone. ▲ marks less than 80 in 100.",
            end=end,
        )
    return _(
        "The chance that the stock is ever below the critical level by {end}, and in brackets that it ends in the healthy zone. ▲ marks 5 in 100 or more.",
        end=end,
    )


def stress_note(result: Result) -> str:
    """Give the limits of the stress trials, with the `unsafe_note` if any figure is marked."""
    note = _(
        "No rule knows that it is wrong. The sizes of these trials are assumed, not forecast. When the carrying capacity falls, both levels fall with it, so a stock can be healthy and much smaller."
    )
    return (
        f"{note} {unsafe_note()}"
        if any(each.safety.is_unsafe for own in result.stress_trials() for each in own.values())
        else note
    )


def unsafe_note() -> str:
    """Explain `UNSAFE_MARK`: the figure is rough, because the fit has too few draws to follow the simulated surveys."""
    return _(
        "† Rough, and the true risk may be higher: the surveys lead where the fit has too few draws to follow them."
    )


def found_sentence(found: Found, rule: Rule) -> str:
    """Give the largest recovery factor with which a rule meets the objective, or else the trials in which none does."""
    names, kind = trial_names(), kind_names()[rule.kind]
    if found.factor is None:
        failing = "; ".join(names[trial].lower() for trial, factor in found.factors.items() if factor is None)
        return _(
            "For “{rule}”, not even a recovery factor of 0.1 meets the objective if: {trials}.",
            rule=kind,
            trials=failing,
        )
    if len(found.factors) == 1:
        return _(
            "For “{rule}”, the largest recovery factor that meets the objective is {factor}, if the model is right.",
            rule=kind,
            factor=found.factor,
        )
    return _(
        "For “{rule}”, the largest recovery factor that meets the objective in every trial is {factor}.",
        rule=kind,
        factor=found.factor,
    )


def found_table(found: Found) -> Table:
    """Return the largest recovery factor that meets the objective in each trial."""
    rows = [
        [trial_names()[trial], (numbers.exact(factor) if factor else _("None")) + UNSAFE_MARK * (trial in found.unsafe)]
        for trial, factor in found.factors.items()
    ]
    return Table([_("What if…"), _("Largest recovery factor")], rows)


def wade_table() -> Table:
    """Run Wade's (1998) trials of the PBR, and return each fifth percentile of depletion beside the expected one."""

    def cell(trial: wade.WadeTrial, cv: float, expected: float) -> str:
        ours = wade.fifth_percentile(trial, cv)
        mark = "✓" if abs(ours - expected) <= wade.TOLERANCE else "✗"
        return f"{mark} {numbers.decimal(ours, 3)} ({numbers.exact(expected)})"

    rows = [[say(t.name), *(cell(t, *each) for each in zip(wade.CVS, t.expected, strict=True))] for t in wade.TRIALS]
    return Table([_("Trial"), *(_("Survey CV {cv}: ours (expected)", cv=cv) for cv in wade.CVS)], rows)


def wade_explanation() -> list[str]:
    """Return the paragraphs that explain the `wade_table`, and where its expected figures come from."""
    return [
        _(
            "Wade (1998) tested the PBR on a stock at 30% of its carrying capacity, with the goal that 95 runs in 100 end above half of it after 100 years. The table gives the share of the carrying capacity that 95 runs in 100 exceed, from the loop that tests your rules."
        ),
        _(
            "As published, a recovery factor of 1 only just reaches about 0.5, and one of 0.5 does so when kills or surveys are doubled. The expected figures are from independent calculations of the set-up in Brandon and others (2017), not from Wade's own tables. ✓ is within {tolerance}.",
            tolerance=wade.TOLERANCE,
        ),
    ]
