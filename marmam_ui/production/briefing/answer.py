"""The plain answer for a surplus-production stock: its state, its hunt, and where the limit leads."""

from collections.abc import Mapping
from dataclasses import replace

from marmam_core.advice.fan import Fan
from marmam_core.advice.recovery import LEVEL_NAMES
from marmam_core.advice.reference import SETTLED
from marmam_core.messages import year_list
from marmam_core.results.production import warnings
from marmam_core.results.production.figures import BAD_YEARS
from marmam_core.results.production.prospects import Prospect
from marmam_core.results.production.result import Result
from marmam_ui.briefing.content import Answer, Block, Note, Picture, Section
from marmam_ui.charts.outlook import outlook_chart
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.charts.history import surveys_chart
from marmam_ui.production.wording import long_run, plans
from marmam_ui.production.wording.card import glance
from marmam_ui.production.wording.objective import short_name
from marmam_ui.wording import plain
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.plain import joined, size

YEARS_BACK = 20


def answer(asked: Result, tags: Mapping[str, int] | None = None) -> Answer:
    """Return the plain answer, at the TALC or, if they are given, at the `tags` in force."""
    result = asked.without("asks_for_rules", "survey_cv", "survey_count", "options", "plan").given(asks_for_catch=False)
    if result.failure:
        return _without_a_fit(result)
    outlook, limit = result.outlook, result.outlook.whole_talc if tags is None else result.modelled_share(tags)
    at_limit, recent = map(result.without("objective").prospect, (limit, outlook.recent_landed))
    sentences = [
        _state(result),
        _hunt(result, recent, limit),
        _future(result, at_limit),
        _other_parts(result),
        _shares(result),
    ]
    part = result.limit.parts[0]
    span = _("The true number could be from {span}.", span=numbers.span(*map(numbers.abundance, (part.low, part.high))))
    if outlook.stock.scope:
        span = _("{name}: {value}", name=_(outlook.stock.scope), value=span[:1].lower() + span[1:])
    doubts = [span, *filter(None, [plans.others_not_assessed(outlook.stock)]), *plain.doubts(result)]
    if outlook.stock.scope and limit > outlook.whole_talc:
        values = {"part": _(outlook.stock.scope), "tags": limit, "talc": outlook.whole_talc}
        doubts.insert(0, _("The {tags} tags that can be used in {part} are above marmam's {talc} for it.", **values))
    if outlook.stock.hunts and tags is not None:
        sentences.insert(
            2, _("At the shares as they now stand, the tags in force take about {catch} from this stock.", catch=limit)
        )
    return Answer(
        result, glance(result), sentences, doubts, _picture(result, at_limit, recent), [usual_objectives(result)]
    )


def usual_objectives(result: Result) -> Section:
    """Return the usual objectives beside the TALC: the catch that each allows, and where that leads."""
    level, steady = result.level_to_regain, result.without("objective")
    header = [
        _("Objective (and the chance asked for)"),
        plans.catch_label(result.fit.stock),
        _("Animals in ten years ({now} now)", now=numbers.abundance(result.limit.parts[0].estimate)),
        *long_run.headers(level, is_short=True),
        _("The catch, if years vary by {share}", share=numbers.percent(max(BAD_YEARS, result.variation))),
    ]

    def row(name: str, prospect: Prospect | None, last: str) -> list[str]:
        if prospect is None:
            return [name, _("Not reachable"), *[""] * (len(header) - 2)]
        later = numbers.abundance(prospect.fan.median[-1])
        return [name, numbers.decimal(prospect.catch), later, *long_run.cells(prospect.long_run), last]

    talc = steady.prospect(result.outlook.whole_talc)
    rows = [row(_("marmam's estimate of the limit (TALC)"), talc, numbers.decimal(talc.catch))]
    for each in result.allowances:
        name = _("Adopted: {objective}", objective=short_name(each.objective)) if each.is_adopted else ""
        with_bad_years = _("Not reachable") if each.with_bad_years is None else numbers.decimal(each.with_bad_years)
        rows.append(row(name or short_name(each.objective), each.prospect, with_bad_years))
    why = _(
        "The catches differ because the TALC lets a large stock shrink while it stays healthy, and each objective sets its own floor."
    )
    if level:
        why = _("The catches differ because the TALC aims to rebuild a low stock, and most objectives only to hold it.")
    blocks: list[Block] = [
        Table(header, rows),
        joined(why, "" if result.request.has_objective else _("No objective has been adopted.")),
        Note(_("For {part} only.", part=_(result.fit.stock.scope)) if result.fit.stock.scope else ""),
        *(Note(say(each.message)) for each in warnings.moved_baseline(steady)),
    ]
    return Section(_("What each objective would allow"), blocks)


def _state(result: Result) -> str:
    stock, status = result.fit.stock, result.status
    values = {"count": numbers.abundance(result.limit.parts[0].estimate), "animals": plain.animals(stock)}
    count = _("The stock has about {count} {animals}.", **values)
    if stock.scope:
        count = _("The part in {part} has about {count} {animals}.", part=_(stock.scope), **values)
    return joined(count, plain.state(status))


def _hunt(result: Result, recent: Prospect, limit: float) -> str:
    mean = result.outlook.recent_catch
    values = {"catch": recent.catch, "years": year_list(mean.years)}
    landed = _("About {catch} a year were landed in {years}.", **values)
    if recent.catch > limit:
        landed = _("About {catch} a year were landed in {years}, which is above the limit.", **values)
    if result.fit.stock.hunts:
        values["landed"] = float(round(mean.landed * result.outlook.stock.landed_per_counted(result.outlook.season)))
        landed = _(
            "In {years} its hunts landed about {landed} a year, of which about {catch} were from this stock.", **values
        )
        landed = joined(landed, _("That is above the limit.") if recent.catch > limit else "")
    return joined(landed, _("At that rate it would probably be {size} in ten years.", size=size(recent.change)))


def _future(result: Result, prospect: Prospect) -> str:
    """Health is promised only to a stock that is known to have it. A low one is told when it would recover."""
    values = {"catch": prospect.catch, "size": size(prospect.change)}
    change = _("At {catch} a year it would probably be {size} in ten years.", **values)
    if result.fit.stock.hunts:
        change = _("At {catch} a year from this stock, it would probably be {size} in ten years.", **values)
    if recovery := prospect.long_run.recovery:
        level, unhunted = LEVEL_NAMES[recovery.level], result.long_runs_at((0.0,))[0].recovery
        back = _("It could not be counted on to be back above {level} by {year}.", level=level, year=recovery.last_year)
        if recovery.likely_year:
            back = _("It would likely be back above {level} by {year}.", level=level, year=recovery.likely_year)
        if recovery.likely_year and result.status.above_limit >= 0.5 and recovery.level == "limit":
            back = _(
                "By {year}, the chance that it is above {level} would reach {chance}.",
                level=level,
                year=recovery.likely_year,
                chance=numbers.chance(SETTLED),
            )
        if not (unhunted and prospect.catch):
            return joined(change, back)
        if recovery.likely_year and unhunted.likely_year:
            return joined(change, back, _("With no hunt, that would be by {year}.", year=unhunted.likely_year))
        return joined(change, back, long_run.with_no_hunt(unhunted))
    falling = prospect.long_run.chance_of_falling or 0
    later = _("The chance that it turns critical within 50 years is {chance}.", chance=numbers.chance(falling))
    later = later if falling >= warnings.NOTABLE_LONG_RUN_RISK else ""
    if result.status.settled_zone != "healthy":
        return joined(change, later)
    if (likely := plain.likelihood(prospect.stays_healthy)) is None:
        chance = numbers.chance(prospect.stays_healthy)
        return joined(change, _("The chance that it stays healthy is only {chance}.", chance=chance), later)
    healthy = _(
        "At up to {catch} a year it is {likely} to stay healthy. At {catch} it would probably be {size} in ten years.",
        likely=likely,
        **values,
    )
    return joined(healthy, later)


def _other_parts(result: Result) -> str:
    return " ".join(
        _(
            "{part} had about {count} in {year}, and too few surveys to tell more.",
            part=_(part.label),
            count=numbers.abundance(part.estimate),
            year=part.year,
        )
        for part in result.limit.parts[1:]
    )


def _shares(result: Result) -> str:
    """In a mixed hunt, where and when matter as much as how many.

    The hunts with the largest and the smallest share are named, and the one that takes most from this stock.
    """
    hunts = sorted(result.fit.stock.hunts, key=lambda hunt: -hunt.share)
    if len({hunt.share for hunt in hunts}) < 2:
        return ""
    heaviest = max(hunts, key=lambda hunt: hunt.share * result.plan.landed[hunt.name])
    shares = (
        _("{count} in “{hunt}”", count=round(100 * hunt.share), hunt=hunt.name)
        for hunt in hunts
        if hunt in (hunts[0], heaviest, hunts[-1])
    )
    return _("Of every 100 landed, the number from this stock is {shares}.", shares=plain.listed(shares))


def _picture(result: Result, at_limit: Prospect, recent: Prospect) -> Picture:
    outlook, stock = result.outlook, result.fit.stock
    past = outlook.history.joined(at_limit.fan).between(
        max(stock.first_year, outlook.season - YEARS_BACK), outlook.season
    )
    futures: dict[str, Fan] = {
        _("At {catch} a year", catch=each.catch): each.fan.between(outlook.season, each.fan.years[-1])
        for each in (at_limit, recent)
    }
    title = _("Animals in this part") if stock.scope else plain.animals(stock).capitalize()
    levels = result.levels.medians if result.status.is_settled else None
    chart = outlook_chart(past, list(futures.items()), levels, title)
    if stock.scope:
        chart = replace(chart, description=joined(_("For {part} only.", part=_(stock.scope)), chart.description))
    return Picture(chart, 220, has_legend=False)


def _without_a_fit(result: Result) -> Answer:
    """Only what was counted and landed is told, since no figure of the model can be trusted."""
    stock, years = result.fit.stock, year_list(result.outlook.recent_catch.years)
    sentences = [
        _("marmam has no advice for this stock until a scientist has mended its fit."),
        _("About {catch} a year were landed in {years}.", catch=result.outlook.recent_landed, years=years),
    ]
    if count := stock.latest_count:
        counted = numbers.abundance(count.estimate)
        sentences.append(_("The survey of {year} estimated {count}.", year=count.year, count=counted))
    return Answer(result, glance(result), sentences, [], Picture(surveys_chart(stock), 220))
