"""A board's objective in words, and how a catch stands against it. Each objective here has its years filled in."""

from collections.abc import Sequence

from marmam_core.advice.objective import Objective
from marmam_core.advice.tags import whole
from marmam_core.production.comparison import Outcome
from marmam_core.results.production.figures import BAD_YEARS
from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording import long_run
from marmam_ui.production.wording.plans import catch_label
from marmam_ui.wording.assessment import chosen_assumptions
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.plain import joined, size, size_against

HIGH_RISK = 0.5


def condition(objective: Objective) -> str:
    """Return what must hold for the objective to be met, as a clause to follow "the chance that"."""
    values = _years(objective) | {"amount": float(objective.amount or 0)}
    match objective.aim:
        case "lose-at-most":
            return _("the stock loses at most {amount}% from {start} to {end}", **values)
        case "at-least":
            return _("the stock has at least {amount} animals in {end}", **values)
        case "above-precautionary":
            return _("the stock is above the precautionary level in {end}", **values)
        case "above-limit":
            return _("the stock is above the critical level in {end}", **values)
    return _("the stock is no smaller in {end} than in {start}", **values)


def statement(result: Result) -> str:
    """State the objective and its chance, and say so if it is only being tried."""
    values = {"wanted": _wanted(result.objective.chance), "condition": condition(result.objective)}
    if result.request.has_objective:
        return _("The objective: a chance of at least {wanted} that {condition}.", **values)
    return _("Tried here, and not adopted: a chance of at least {wanted} that {condition}.", **values)


def short_name(objective: Objective) -> str:
    """Return an objective for a row of a table."""
    values = _years(objective) | {"amount": float(objective.amount or 0), "wanted": _wanted(objective.chance)}
    return {
        "no-decline": _("No smaller in {end} than in {start} ({wanted})", **values),
        "lose-at-most": _("At most {amount}% smaller in {end} than in {start} ({wanted})", **values),
        "at-least": _("At least {amount} animals in {end} ({wanted})", **values),
        "above-precautionary": _("Healthy in {end} ({wanted})", **values),
        "above-limit": _("Not critical in {end} ({wanted})", **values),
    }[objective.aim]


def size_template(result: Result, change: float, catches: Sequence[float]) -> str:
    """Return the headline of a catch, with {catch} left to fill: how large the change is, beside that with no change."""
    objective, recent = result.objective, result.outlook.recent_landed
    values = {"catch": "{catch}", "end": objective.target_year, "size": size_against(change, objective.baseline_year)}
    if len(set(catches)) > 1:
        first = _("With these yearly catches, the stock in {end} would probably be {size}.", **values)
    elif result.fit.stock.hunts:
        first = _("At {catch} a year from this stock, in {end} it would probably be {size}.", **values)
        if round(catches[0]) == recent:
            return first
    elif catches[0] == recent:
        return _("At {catch} landed a year, as now, the stock in {end} would probably be {size}.", **values)
    else:
        first = _("At {catch} landed a year, the stock in {end} would probably be {size}.", **values)
    return f"{first} {with_no_change(result)}"


def size_sentence(result: Result, outcome: Outcome) -> str:
    """Return the headline of one option: `size_template` with its catch filled in."""
    catch = round(outcome.catches[0]) if outcome.option.plan else outcome.catches[0]
    return size_template(result, outcome.change, outcome.catches).format(catch=numbers.exact(catch))


def with_no_change(result: Result) -> str:
    """Say how the stock would probably change if the recent catch went on."""
    change = size(result.change_at_recent_catch)
    return _("At today's {catch}: {size}.", catch=result.outlook.recent_landed, size=change)


def chance_line(result: Result, risk: float) -> str:
    """Return what follows the headline: the chance, a verdict if there is an objective, and any changed assumption."""
    objective, chance = result.objective, told_chance(result.objective, risk)
    told = _("The chance that {condition} is {chance}.", condition=condition(objective), chance=chance)
    if objective.aim == "no-decline":
        told = _("The chance that it is smaller at all is {chance}.", chance=chance)
    return joined(told, verdict(objective, risk) if result.request.has_objective else "", chosen_assumptions(result))


def told_chance(objective: Objective, risk: float) -> str:
    """Write the chance that sentences give: the `risk` itself for "no-decline", and else the chance of success."""
    return numbers.chance(risk if objective.aim == "no-decline" else success(risk))


def success(risk: float) -> float:
    """Return the chance of meeting the objective, given the `risk` of missing it.

    When both are shown in whole percents, they add up to 100.
    """
    return round(1 - risk - 1e-9, 10) if 0.01 < risk < 0.99 else round(1 - risk, 10)


def missed_in_100(risk: float) -> int:
    """Return how many of 100 futures miss the objective, rounded as the sentences round it."""
    if risk < 0.01:
        return 0
    if risk > 0.99:
        return 100
    return 100 - whole(100 * success(risk))


def dots_title(end: int) -> str:
    """Return the title of the hundred dots, which stand for the futures in the year `end`."""
    return _("100 possible futures, in {year}", year=end)


def dots_key(objective: Objective, risk: float) -> tuple[str, str]:
    """Return the two labels of the dots: for the futures that miss the objective's aim, and for those that reach it."""
    missed, met = numbers.chance(risk), numbers.chance(success(risk))
    if objective.aim == "no-decline":
        return _("Smaller: {chance}", chance=missed), _("No smaller: {chance}", chance=met)
    return _("Aim missed: {chance}", chance=missed), _("Aim reached: {chance}", chance=met)


def harvest_sentence(result: Result, catch: float, risk: float) -> str:
    """Return the chance of a decline, as the assessments tell it."""
    values = _years(result.objective) | {"catch": float(catch), "chance": numbers.chance(risk)}
    if result.fit.stock.hunts:
        return _(
            "At {catch} a year from this stock, the chance that it is smaller in {end} than in {start} is {chance}.",
            **values,
        )
    return _(
        "At {catch} landed a year, the chance that the stock is smaller in {end} than in {start} is {chance}.", **values
    )


def verdict(objective: Objective, risk: float) -> str:
    """Say, after a tick or a cross, whether this `risk` of missing the aim is one that the objective allows."""
    is_decline = objective.aim == "no-decline"
    allowed = _wanted(objective.accepted_risk if is_decline else objective.chance)
    if objective.accepts(risk):
        if is_decline:
            return "✓ " + _("That meets the objective of no decline, which allows {risk}.", risk=allowed)
        return "✓ " + _("That meets the objective, which asks for {wanted}.", wanted=allowed)
    if told_chance(objective, risk) == allowed:
        return "✗ " + _("That just misses the objective, by less than one chance in 100.")
    if is_decline:
        return "✗ " + _("That misses the objective of no decline, which allows {risk}.", risk=allowed)
    return "✗ " + _("That misses the objective, which asks for {wanted}.", wanted=allowed)


def met_cell(objective: Objective, risk: float) -> str:
    """Return a table's yes or no on the objective, with the chance of success.

    A miss that rounding would hide is written "Not quite".
    """
    chance = numbers.probability(success(risk))
    if objective.accepts(risk):
        return _("✓ Yes ({chance})", chance=chance)
    return (
        _("✗ Not quite ({chance})", chance=chance)
        if chance == numbers.percent(objective.chance)
        else _("✗ No ({chance})", chance=chance)
    )


def catch_sentence(result: Result) -> str:
    """Give the largest landed catch that meets the objective or, if none does, the chance with no hunt."""
    objective, catch, unhunted_risk = result.objective, result.largest.whole, result.unhunted_risk
    values = _years(objective) | {"condition": condition(objective)}
    if objective.aim == "no-decline":
        risk = _wanted(objective.accepted_risk)
        if catch is None:
            return _(
                "No catch keeps the chance of a smaller stock in {end} than in {start} down to {risk}. Even with no hunt it is {chance}.",
                risk=risk,
                chance=numbers.chance(unhunted_risk),
                **values,
            )
        if result.fit.stock.hunts:
            return _(
                "For a chance of {risk} that the stock is smaller in {end} than in {start}, the catch from this stock is {catch} a year.",
                risk=risk,
                catch=catch,
                **values,
            )
        return _(
            "For a chance of {risk} that the stock is smaller in {end} than in {start}, the landed catch is {catch} a year.",
            risk=risk,
            catch=catch,
            **values,
        )
    values |= {"wanted": _wanted(objective.chance), "catch": catch, "chance": numbers.chance(success(unhunted_risk))}
    if catch is None:
        return _("No catch gives a chance of {wanted} that {condition}. Even with no hunt it is {chance}.", **values)
    if result.fit.stock.hunts:
        return _(
            "For a chance of {wanted} that {condition}, the largest catch from this stock is {catch} a year.", **values
        )
    return _("For a chance of {wanted} that {condition}, the largest landed catch is {catch} a year.", **values)


def wanted_sentence(result: Result) -> str:
    """Restate a chance of decline as the chance wanted, which is what the slider shows. Other aims need no such text."""
    objective = result.objective
    if objective.aim != "no-decline" or result.largest.whole is None:
        return ""
    return _("That is a chance of {wanted} of no decline.", wanted=_wanted(objective.chance))


def largest_sentence(result: Result) -> str:
    """Give the largest catch that meets the objective, and its long run. The text is empty with no objective."""
    if not result.request.has_objective:
        return ""
    largest = result.largest
    if largest.long_run is None:
        chance = numbers.chance(success(result.unhunted_risk))
        return _("No catch meets the objective. Even with no hunt, its chance is only {chance}.", chance=chance)
    catch = _("The largest catch that meets the objective is {catch} a year.", catch=largest.whole)
    return f"{catch} {long_run.went_on(largest.long_run)}"


def against_talc_sentence(result: Result) -> str:
    """Hold the largest catch that meets the objective against the TALC. The text is empty if no catch meets it."""
    largest, talc = result.largest, result.outlook.whole_talc
    if largest.whole is None:
        return ""
    values = {"catch": largest.whole, "talc": talc}
    if largest.whole <= talc:
        against = _("A catch of {catch} is within the total allowable landed catch (TALC) of {talc}.", **values)
    else:
        against = _("A catch of {catch} is above the total allowable landed catch (TALC) of {talc}.", **values)
    part = _("That TALC is the modelled part's share.") if result.fit.stock.other_parts else ""
    return joined(against, part)


def long_run_sentence(result: Result) -> str:
    """Say what follows if the largest catch that meets the objective goes on, since a short horizon can mine a stock."""
    return long_run.went_on(result.largest.long_run) if result.largest.long_run else ""


def curve_label(objective: Objective) -> str:
    """Name the chance that `curve_value` gives."""
    return _("Chance of decline") if objective.aim == "no-decline" else _("Chance of meeting the objective")


def curve_value(objective: Objective, risk: float) -> float:
    """Return the chance that charts and tables show: the `risk` itself for "no-decline", and else that of success."""
    return risk if objective.aim == "no-decline" else success(risk)


def risk_table(result: Result) -> Table:
    """Return the largest catch at each chance, with any published one, and what follows if it goes on."""
    objective, printed, level = result.objective, result.published_points, result.level_to_regain
    header = [
        curve_label(objective),
        catch_label(result.fit.stock),
        *([_("Published")] if printed else []),
        *long_run.headers(level, is_short=True),
    ]

    def catch(whole: float | None) -> str:
        return _("Not reachable") if whole is None else numbers.decimal(whole)

    rows = []
    for solved in result.catch_by_risk:
        row = [numbers.percent(curve_value(objective, solved.risk)), catch(solved.whole)]
        row += [numbers.animals(printed[solved.risk]) if solved.risk in printed else ""] if printed else []
        row += long_run.cells(solved.long_run) if solved.long_run else []
        rows.append(row + [""] * (len(header) - len(row)))
    return Table(header, rows)


def bad_years_note(result: Result) -> str:
    """Name the catches of the `risk_table` that count on a steady stock."""
    if not (catches := tuple(each.whole for each in result.cut_by_bad_years)):
        return ""
    return _(
        "If good and bad years moved the stock by {share} a year, each of these catches would have to be cut by over a quarter: {catches}.",
        share=numbers.percent(BAD_YEARS),
        catches=catches,
    )


def two_goals(result: Result) -> tuple[str, list[str]]:
    """Return a heading, and the sentences on why the TALC and the objective can give such different answers."""
    outlook, objective = result.outlook, result.objective
    risk = result.curve.probability(outlook.whole_talc)
    values = {"talc": outlook.whole_talc, "chance": told_chance(objective, risk)}
    aim_of_talc = _(
        "The TALC aims to keep the stock, over the long run, at or above the size at which it grows fastest. A stock near the most that its habitat can carry grows slowly, so it can shrink for years under the TALC and still meet that aim."
    )
    if result.level_to_regain:
        aim_of_talc = _("The TALC aims to let a low stock rebuild, by leaving part of each year's growth in the water.")
    if objective.aim != "no-decline":
        return _("How does the TALC compare?"), [
            _(
                "At the total allowable landed catch (TALC) of {talc}, the chance of meeting the objective is {chance}.",
                **values,
            ),
            aim_of_talc,
            _(
                "The objective looks only at the end of its horizon, so a short one can allow a catch that the stock could not bear for long."
            ),
        ]
    return _("Why can the TALC carry a high risk?") if risk > HIGH_RISK else _("How does the TALC compare?"), [
        _(
            "At the total allowable landed catch (TALC) of {talc}, the chance of decline is {chance}. The two measures serve different goals.",
            **values,
        ),
        aim_of_talc,
        _(
            "The chance of decline counts any drop from the abundance of {start}, however small. Use it if the goal is to keep the stock at that size. Which goal applies is the board's choice.",
            start=objective.baseline_year,
        ),
    ]


def _years(objective: Objective) -> dict[str, object]:
    return {"start": objective.baseline_year, "end": objective.target_year}


def _wanted(chance: float) -> str:
    return _("{number} in 100", number=round(100.0 * chance, 6))
