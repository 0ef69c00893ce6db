"""What a surplus-production stock's figures must be read with. Each function returns none or more warnings."""

from dataclasses import replace

from marmam_core import phrases
from marmam_core.advice.recovery import LEVEL_NAMES
from marmam_core.advice.season import NOTABLE_FALL
from marmam_core.advice.tags import whole
from marmam_core.messages import Message, year_list
from marmam_core.production.ahead.outcome import RuleOutcome
from marmam_core.production.comparison import LONG_RUN_YEARS, LongRun, Outcome
from marmam_core.production.outlook import Outlook
from marmam_core.production.trust import BELOW_NMIN, CONFLICT, IMPOSSIBLE_CATCH
from marmam_core.results import cautions
from marmam_core.results.cautions import Caution
from marmam_core.results.production.ahead import AheadFigures
from marmam_core.results.production.figures import BAD_YEARS, NOTABLE_CUT, rounded_down

NOTABLE_COLLAPSE, NOTABLE_LONG_RUN_RISK, NOTABLE_THIN_SHARE = 0.01, 0.05, 0.1
MOST_FINDINGS = 3
# The share of a catch that may come from a later baseline before that is said.
NOTABLE_GAIN = 0.1
# The warnings that belong to one catch, and so change as the slider moves.
OF_AN_OPTION = ("collapse", "long-run", "slow-recovery", "above-talc")


def of_state(figures: AheadFigures) -> list[Caution]:
    """Warn of a catch that cannot be right, and of a stock that is already below a level."""
    found = [
        Caution(IMPOSSIBLE_CATCH, each.message, Message("A catch looks mistyped."), is_grave=True)
        for each in figures.findings
        if each.message.kind == IMPOSSIBLE_CATCH
    ]
    status, level, year = figures.status, figures.level_to_regain, figures.outlook.season
    if level == "limit":
        chance = phrases.chance(1 - status.above_limit)
        text = Message(
            "The stock may already be below its critical level: the chance of that in {year} is {chance}.",
            year=year,
            chance=chance,
        )
        if is_critical := status.settled_zone == "critical":
            text = Message(
                "The stock is in the critical zone: the chance that it is below its critical level in {year} is {chance}.",
                year=year,
                chance=chance,
            )
        brief = None if is_critical else Message("It may already be below its critical level.")
        found.append(Caution("depleted", text, brief, is_critical))
    elif level:
        chance = phrases.chance(1 - status.above_precautionary)
        text = Message(
            "The stock is probably below its precautionary level: the chance of that in {year} is {chance}.",
            year=year,
            chance=chance,
        )
        found.append(Caution("depleted", text))
    return found


def of_limit(figures: AheadFigures) -> list[Caution]:
    """Warn of what bears on the limit: the season, the checklist, the data, the variant and the stock's yield."""
    outlook, note = figures.outlook, figures.outlook.stock.advice.note
    return [
        *cautions.past_season(outlook),
        *_checklist(figures),  # a doubt about the model itself comes before the usual ones about its data
        *_assumed_catches(outlook),
        *figures.season_warnings,
        *cautions.old_survey(outlook),
        *_fallen(outlook),
        *([Caution("variant", Message(note), Message(note))] if note else []),
        *_above_yield(figures),
    ]


def of_catches(figures: AheadFigures) -> list[Caution]:
    """Warn of each option that may wipe the stock out, mine it, keep it down, or pass a depleted stock's TALC."""
    found = []
    for outcome, long_run in zip(figures.outcomes, figures.long_runs, strict=True):
        found += [
            *_collapse(outcome, len(figures.outcomes)),
            *_long_run(outcome, long_run),
            *_above_talc(figures, outcome),
        ]
    return found


def of_largest(figures: AheadFigures) -> list[Caution]:
    """Warn where the largest catch rests on a short horizon, a late baseline or a small yearly variation."""
    return [*_mined(figures), *_late_baseline(figures), *moved_baseline(figures), *_bad_years(figures)]


def of_rules(figures: AheadFigures) -> list[Caution]:
    """Warn of each harvest rule under which the stock may run out, or whose figures are rough."""
    return [caution for outcome in figures.rule_outcomes() for caution in _of_rule(outcome)]


def of_survey(figures: AheadFigures) -> list[Caution]:
    """Warn where the next survey's counts leave too few draws to stand in for a refit."""
    found, share, counted = [], figures.survey.thin_share, figures.counted
    if share >= NOTABLE_THIN_SHARE:
        text = Message(
            "These figures are rough: {share} of the possible counts leave too few of the fit's draws to stand in for a refit.",
            share=phrases.share(share),
        )
        found.append(Caution("thin-survey", text))
    if counted and counted.needs_refit:
        text = Message(
            "These figures are not safe: the count leaves only about {draws} of the fit's draws. Only a refit can say what it would mean.",
            draws=float(round(counted.effective_draws)),
        )
        found.append(Caution("thin-count", text))
    return found


def already_below(figures: AheadFigures) -> list[Caution]:
    """Warn that a chance of ever being below the critical level counts the draws that are there already."""
    chance = 1 - figures.status.above_limit
    if chance < NOTABLE_LONG_RUN_RISK or figures.level_to_regain == "limit":
        return []
    text = Message(
        "The chance that the stock is already below the critical level is {chance}. The long-run chances include that.",
        chance=phrases.chance(chance),
    )
    return [Caution("already-below", text)]


def _assumed_catches(outlook: Outlook) -> list[Caution]:
    years = outlook.assumed_years
    catches = [float(whole(outlook.landed_by_year[year])) for year in years] or [0.0]
    text = Message(
        "Catches are assumed, not reported, for: {years} ({landed} a year).",
        years=year_list(years),
        landed=phrases.span(min(catches), max(catches)),
    )
    return cautions.assumed_catches(years, text)


def _fallen(outlook: Outlook) -> list[Caution]:
    if outlook.fall_since_assessed <= NOTABLE_FALL:
        return []
    year, abundance = outlook.last_assessed
    text = Message(
        "By {season}, the stock is {share} below the {abundance} last assessed, in {year}.",
        season=outlook.season,
        share=phrases.share(outlook.fall_since_assessed),
        abundance=phrases.abundance(abundance),
        year=year,
    )
    return [Caution("fallen", text)]


def _late_baseline(figures: AheadFigures) -> list[Caution]:
    objective, assessed = figures.objective, figures.outlook.stock.baseline_year
    if not objective.uses_baseline or (objective.baseline_year or assessed) <= assessed:
        return []
    text = Message(
        "A decline is measured from {baseline}, so animals lost since {year} lower the bar and can raise the catch. Measure from {year} to count them.",
        baseline=objective.baseline_year,
        year=assessed,
    )
    return [Caution("late-baseline", text)]


def moved_baseline(figures: AheadFigures) -> list[Caution]:
    """Warn where the newest survey's baseline makes the largest catch notably larger.

    A new survey brings a new baseline, which forgives the losses before it. Bad news could then raise the catch.
    """
    objective, outlook, earlier = figures.objective, figures.outlook, figures.earlier_baseline
    if not (objective.uses_baseline and earlier and objective.baseline_year == outlook.stock.baseline_year):
        return []
    before = figures.given(objective=replace(objective, baseline_year=earlier)).largest.whole
    catch = figures.largest.whole
    # A small fall in the stock can double the catch, so it is the catches that are compared.
    if not catch or catch - (before or 0) <= max(NOTABLE_GAIN * catch, 1):
        return []
    text = Message(
        "The largest catch, {catch}, is measured from {baseline}, after the newest survey, so it forgives what the stock lost since {year}.",
        catch=catch,
        baseline=objective.baseline_year,
        year=earlier,
    )
    other = Message("Measured from {year}, it would be {catch}.", year=earlier, catch=before)
    if before is None:
        other = Message("Measured from {year}, no catch would meet the objective.", year=earlier)
    return [Caution("moved-baseline", phrases.sentences(text, other))]


def _above_yield(figures: AheadFigures) -> list[Caution]:
    if not figures.is_above_yield:
        return []
    text = Message(
        "The PBR is probably more than the stock can yield ({chance}). It assumes a maximum growth rate of {rmax}, and the fit's is {fitted}.",
        chance=phrases.chance(figures.chance_above_yield),
        rmax=float(figures.limit.rmax),
        fitted=figures.fitted_rmax,
    )
    return [
        Caution("above-yield", text, Message("This stock may grow too slowly to bear that limit: ask a scientist."))
    ]


def _checklist(figures: AheadFigures) -> list[Caution]:
    """Gather the checklist's warnings into one, with a conflict or a low survey first.

    The sampler's findings are left to the result's `failure`, and an impossible catch to the leading warnings.
    """
    warned = [each.message for each in figures.findings if each.level == "warning" and each.topic != "sampler"]
    first = [each for each in warned if each.kind in (CONFLICT, BELOW_NMIN)]
    found = first + [each for each in warned if each.kind not in (IMPOSSIBLE_CATCH, CONFLICT, BELOW_NMIN)]
    care, shown = Message("Use this fit with care."), found[:MOST_FINDINGS]
    if len(found) > len(shown):
        shown.append(Message("Further warnings in the fit's checklist: {count}.", count=len(found) - len(shown)))
    brief = Message("These figures lean on assumptions that the data cannot check: ask a scientist.")
    if first or any(each.topic == "surveys" and each.level == "warning" for each in figures.findings):
        brief = Message("The model fits the surveys poorly: ask a scientist.")
    return [Caution("checklist", phrases.sentences(care, *shown), brief)] if found else []


def _collapse(outcome: Outcome, options: int) -> list[Caution]:
    if (chance := outcome.projection.probability_of_collapse) < NOTABLE_COLLAPSE:
        return []
    text = Message(
        "Under “{name}”, the chance that the stock is wiped out is {chance}.",
        name=outcome.option.title,
        chance=phrases.chance(chance),
    )
    if options == 1:
        text = Message(
            "The stock may not be able to supply these catches: the chance that it is wiped out by {end} is {chance}.",
            end=outcome.projection.end_year,
            chance=phrases.chance(chance),
        )
    return [Caution("collapse", text, is_grave=True)]


def _long_run(outcome: Outcome, long_run: LongRun) -> list[Caution]:
    """Warn of an option that would mine the stock or keep it down, as even one that meets the objective may."""
    found, name, recovery = [], outcome.option.title, long_run.recovery
    if (falling := long_run.chance_of_falling or 0) >= NOTABLE_LONG_RUN_RISK:
        text = Message(
            "If “{name}” went on, the chance of falling below the critical level within {years} years is {chance}.",
            name=name,
            years=LONG_RUN_YEARS,
            chance=phrases.chance(falling),
        )
        found.append(Caution("long-run", text))
    if recovery and recovery.likely_year is None:
        text = Message(
            "If “{name}” went on, the stock could not be counted on to recover: the chance that it is above {level} in {year} is {chance}.",
            name=name,
            level=LEVEL_NAMES[recovery.level],
            year=recovery.last_year,
            chance=phrases.chance(recovery.chance),
        )
        found.append(Caution("slow-recovery", text))
    return found


def _above_talc(figures: AheadFigures, outcome: Outcome) -> list[Caution]:
    """Warn of an option above the TALC for a stock that has yet to recover, of which no decline asks little."""
    talc = figures.outlook.whole_talc
    if not figures.level_to_regain or sum(outcome.catches) <= talc * len(outcome.catches):
        return []
    text = Message(
        "“{name}” is above the TALC of {talc}, for a stock that has yet to recover.",
        name=outcome.option.title,
        talc=talc,
    )
    return [Caution("above-talc", text)]


def _mined(figures: AheadFigures) -> list[Caution]:
    """Warn where a short horizon lets the largest catch mine the stock."""
    largest = figures.largest
    falling = largest.long_run.chance_of_falling if largest.long_run else None
    if falling is None or falling < NOTABLE_LONG_RUN_RISK:
        return []
    text = Message(
        "The largest catch, {catch}, is judged only up to {end}. If it went on, the chance of falling below the critical level within {years} years is {chance}.",
        catch=largest.whole,
        end=figures.objective.target_year,
        years=LONG_RUN_YEARS,
        chance=phrases.chance(falling),
    )
    return [Caution("mined", text)]


def _bad_years(figures: AheadFigures) -> list[Caution]:
    largest, lower = figures.largest, figures.largest_with_bad_years
    if not largest.whole or (lower or 0) >= (1 - NOTABLE_CUT) * (largest.catch or 0):
        return []
    values = {"catch": largest.whole, "share": phrases.percent(BAD_YEARS), "used": phrases.percent(figures.variation)}
    text = Message(
        "The largest catch, {catch}, assumes that good and bad years move the stock by only {used} a year. At {share} it would be {lower}.",
        lower=rounded_down(lower),
        **values,
    )
    if lower is None:
        text = Message(
            "The largest catch, {catch}, assumes that good and bad years move the stock by only {used} a year. At {share} no catch would meet the objective.",
            **values,
        )
    return [Caution("bad-years", text)]


def _of_rule(outcome: RuleOutcome) -> list[Caution]:
    found, rule = [], outcome.rule.title(outcome.outlook.limit.recovery_factor)
    if (gone := outcome.probability_of_collapse) >= NOTABLE_COLLAPSE:
        text = Message(
            "Under “{rule}”, the chance that the stock runs out is {chance}.", rule=rule, chance=phrases.chance(gone)
        )
        found.append(Caution("rule-collapse", text))
    if outcome.is_unsafe:
        text = Message(
            "The figures for “{rule}” are rough. In {share} of the futures, the surveys leave too few of the fit's draws to update it safely. Try fewer years, or fewer or vaguer surveys.",
            rule=rule,
            share=phrases.share(outcome.thin_share),
        )
        found.append(Caution("thin-rule", text))
    return found
