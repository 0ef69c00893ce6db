"""Harvest rules in words: how safe, how much, how steady; under stress; and the rule that meets an objective."""

from collections.abc import Mapping, Sequence

from marmam_core.advice.objective import Objective
from marmam_core.production.ahead import wade
from marmam_core.production.ahead.outcome import Found, RuleOutcome, Safety
from marmam_core.production.ahead.rules import CAPACITY_YEARS, DIE_OFF_YEAR, PBR_KINDS, Kind, Rule, Schedule
from marmam_core.production.outlook import Outlook
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording.objective import NOTABLE_LONG_RUN_RISK, met_cell
from marmam_ui.wording.blocks import Table

UNSAFE_MARK = " †"


def kind_names() -> dict[Kind, str]:
    return {
        "model-pbr": _("Follow the model"),
        "survey-pbr": _("Follow the survey"),
        "objective": _("Follow the objective"),
        "constant": _("Constant catch"),
    }


def kind_meanings() -> list[str]:
    return [
        _(
            "Follow the model: after each survey the model is updated, and gives the total allowable landed catch (TALC) by the potential biological removal (PBR) formula."
        ),
        _("Follow the survey: the same formula, on the latest survey alone."),
        _(
            "Follow the objective: after each survey, the largest catch that meets the board's objective from then on, or no hunt if none does. A decline is measured afresh each time, so earlier losses are not made up."
        ),
        _("Constant catch: the surveys change nothing."),
    ]


def rule_name(rule: Rule, outlook: Outlook) -> str:
    name, details = kind_names()[rule.kind], []
    if rule.kind == "constant":
        return _("{catch} a year, whatever the surveys say", catch=float(rule.amount or 0))
    if rule.kind in PBR_KINDS:
        details.append(_("recovery factor {factor}", factor=float(rule.amount or outlook.limit.recovery_factor)))
    if rule.max_change:
        details.append(_("changes of at most {share}", share=numbers.percent(rule.max_change)))
    return f"{name} ({', '.join(details)})" if details else name


def trial_names() -> dict[str, str]:
    return {
        "base": _("The model is right"),
        "surveys-too-high": _("Surveys count twice the true number"),
        "catches-under-reported": _("Twice as many are landed as reported"),
        "lower-growth": _("The stock grows half as fast"),
        "falling-capacity": _("The carrying capacity halves in {years} years", years=CAPACITY_YEARS),
        "die-off": _("A fifth of the stock dies after {years} years", years=DIE_OFF_YEAR),
    }


def safety_sentence(outcome: RuleOutcome, outlook: Outlook) -> str:
    return _(
        "Under the rule “{rule}”, the chance that the stock is in the healthy zone in {end} is {healthy}, and the chance that it is ever below the limit level is {below}.",
        rule=rule_name(outcome.rule, outlook),
        end=outcome.end_year,
        healthy=numbers.chance(outcome.probability_above_precautionary),
        below=numbers.chance(outcome.probability_ever_below_limit),
    )


def catch_sentence(outcome: RuleOutcome, need: float) -> str:
    landed = _(
        "About {catch} are landed a year, which meets {met} of a need of {need}.",
        catch=numbers.decimal(outcome.median_mean_catch),
        met=numbers.percent(outcome.need_met(need)),
        need=float(need),
    )
    if not need:
        landed = _("About {catch} are landed a year.", catch=numbers.decimal(outcome.median_mean_catch))
    if outcome.rule.kind == "constant" or len(outcome.paths.limits) == 1:
        return f"{landed} " + _("The limit never changes.")
    change = numbers.percent(outcome.median_change)
    return f"{landed} " + _("The limit moves by about {change} at each survey.", change=change)


def schedule_sentence(schedule: Schedule, season: int) -> str:
    return _(
        "A survey with a coefficient of variation (CV) of {cv} is flown in {season}. Years until each next one: {every}. Every limit is landed in full.",
        cv=float(schedule.survey_cv),
        season=season,
        every=schedule.survey_every,
    )


def cautions(outcomes: Sequence[RuleOutcome], outlook: Outlook) -> list[str]:
    found = []
    if (already := outcomes[0].probability_below_limit_now) >= NOTABLE_LONG_RUN_RISK:
        found.append(
            _(
                "The chance that the stock is already below the limit level is {chance}, and no rule can undo that. Compare the rules by the chance of reaching the healthy zone.",
                chance=numbers.chance(already),
            )
        )
    for outcome in outcomes:
        rule = rule_name(outcome.rule, outlook)
        if (gone := outcome.probability_of_collapse) >= 0.01:
            chance = numbers.chance(gone)
            found.append(_("Under “{rule}”, the chance that the stock runs out is {chance}.", rule=rule, chance=chance))
        if outcome.is_unsafe:
            found.append(
                _(
                    "The figures for “{rule}” are rough. In {share} of the futures, the surveys leave too few of the fit's draws to update it safely. Try fewer years, or fewer or vaguer surveys.",
                    rule=rule,
                    share=numbers.probability(outcome.thin_share),
                )
            )
    return found


def rule_table(
    outcomes: Sequence[RuleOutcome], outlook: Outlook, need: float, objective: Objective, risks: Sequence[float]
) -> Table:
    end = outcomes[0].end_year
    header = [
        _("Rule"),
        _("In the healthy zone in {year}", year=end),
        _("Ever below the limit level"),
        _("Animals in {year}", year=end),
        _("Landed a year"),
        _("Need met"),
        _("Change in the limit at a survey"),
        _("Meets the objective for {year}?", year=outlook.season + objective.years),
    ]
    rows = [
        [
            rule_name(each.rule, outlook) + UNSAFE_MARK * each.is_unsafe,
            numbers.probability(each.probability_above_precautionary),
            numbers.probability(each.probability_ever_below_limit),
            numbers.abundance(each.median_final_abundance),
            numbers.decimal(each.median_mean_catch),
            numbers.percent(each.need_met(need)) if need else "–",
            numbers.percent(each.median_change),
            met_cell(objective, risk),
        ]
        for each, risk in zip(outcomes, risks, strict=True)
    ]
    return Table(header, rows)


def band_note() -> str:
    return _(
        "The band holds 95 futures in 100. The thin lines are three single futures: they show the jumps that it hides."
    )


def table_note(count: int) -> str:
    return _(
        "From {count} simulated futures, the same for every rule. Animals, catches and changes are those of the middle future.",
        count=float(count),
    )


def stress_table(rules: Sequence[Rule], trials: Sequence[Mapping[str, Safety]], outlook: Outlook) -> Table:
    def cell(safety: Safety) -> str:
        text = _(
            "{below} (healthy: {healthy})",
            below=numbers.probability(safety.ever_below_limit),
            healthy=numbers.probability(safety.above_precautionary),
        )
        return (
            "▲ " * (round(safety.ever_below_limit + 1e-9, 2) >= NOTABLE_LONG_RUN_RISK)
            + text
            + UNSAFE_MARK * safety.is_unsafe
        )

    rows = [[name, *(cell(own[trial]) for own in trials)] for trial, name in trial_names().items()]
    return Table([_("What if…"), *(rule_name(rule, outlook) for rule in rules)], rows)


def stress_heading(end: int) -> str:
    return _(
        "The chance that the stock is ever below the limit level by {end}, and in brackets that it ends in the healthy zone. ▲ marks 5 in 100 or more.",
        end=end,
    )


def stress_note(trials: Sequence[Mapping[str, Safety]]) -> str:
    note = _(
        "No rule knows that it is wrong. The sizes of these trials are assumed, not forecast. When the carrying capacity falls, both levels fall with it, so a stock can be healthy and much smaller."
    )
    return f"{note} {unsafe_note()}" if any(each.is_unsafe for own in trials for each in own.values()) else note


def unsafe_note() -> str:
    return _(
        "† Rough, and the true risk may be higher: the surveys lead where the fit has too few draws to follow them."
    )


def found_sentence(found: Found, rule: Rule) -> str:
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
    rows = [
        [trial_names()[trial], (numbers.exact(factor) if factor else _("None")) + UNSAFE_MARK * (trial in found.unsafe)]
        for trial, factor in found.factors.items()
    ]
    return Table([_("What if…"), _("Largest recovery factor")], rows)


def wade_table() -> Table:
    def cell(trial: wade.Trial, cv: float, expected: float) -> str:
        ours = wade.fifth_percentile(trial, cv)
        mark = "✓" if abs(ours - expected) <= wade.TOLERANCE else "✗"
        return f"{mark} {numbers.decimal(ours, 3)} ({numbers.exact(expected)})"

    rows = [[say(t.name), *(cell(t, *each) for each in zip(wade.CVS, t.expected, strict=True))] for t in wade.TRIALS]
    return Table([_("Trial"), *(_("Survey CV {cv}: ours (expected)", cv=cv) for cv in wade.CVS)], rows)


def wade_explanation() -> list[str]:
    return [
        _(
            "Wade (1998) tested the PBR on a stock at 30% of its carrying capacity, with the goal that 95 runs in 100 end above half of it after 100 years. The table gives the share of the carrying capacity that 95 runs in 100 exceed, from the loop that tests your rules."
        ),
        _(
            "As published, a recovery factor of 1 only just reaches about 0.5, and one of 0.5 does so when kills or surveys are doubled. The expected figures are from independent calculations of the set-up in Brandon and others (2017), not from Wade's own tables. ✓ is within {tolerance}.",
            tolerance=wade.TOLERANCE,
        ),
    ]
