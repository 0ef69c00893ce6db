"""The plain answer for stocks that share their hunts: their state, which are overhunted, and who would land what."""

from collections.abc import Mapping

from marmam_core.allocation.board import Outcome
from marmam_core.messages import year_list
from marmam_core.results.allocation import Result
from marmam_ui.allocation.charts.stocks import communities_chart
from marmam_ui.allocation.wording import quotas
from marmam_ui.allocation.wording.card import glance
from marmam_ui.briefing.content import Answer, Block, Note, Picture, Section
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import plain
from marmam_ui.wording.glance import WORST_FIRST, sign_of
from marmam_ui.wording.plain import joined, listed


def answer(asked: Result, tags: Mapping[str, int] | None = None) -> Answer:
    """Return the plain answer, at the largest fair quotas or, if they are given, at the `tags` in force."""
    result = asked.without("search").given(asks_for_catch=False)
    recent, advised = result.recent.outcome, result.advised
    found = advised.outcome if advised.feasible and not result.failure else None
    if tags is not None:
        found = result.with_tags(tags).outcome
    chart = communities_chart(recent, found, _recent_years(result))
    picture = Picture(chart, 36 * len(recent.group.communities), has_legend=False)
    if result.failure:
        sentence = _("marmam has no advice for this stock until a scientist has mended its fit.")
        return Answer(result, glance(result), [sentence], [], picture)
    doubts = plain.doubts(result)
    if (factor := recent.plan.assumed_factor(recent.group)) is not None:
        assumed = _(
            "{count} of the limits rest on a safety margin that we assumed (recovery factor {factor}): the board should choose it.",
            count=len(recent.plan.pbr_stocks),
            factor=factor,
        )
        doubts.append(assumed)
    more: list[Block] = [quotas.stock_table(found), Note(quotas.table_key())] if found else []
    sentences = [_state(result), _hunt(result, recent)]
    if found is None:
        sentences.append("")
    elif tags is None:
        sentences.append(_future(recent, found))
    else:
        sentences.append(_with_tags(found))
    return Answer(result, glance(result), sentences, doubts, picture, [Section(_("Each stock, at that total"), more)])


def _state(result: Result) -> str:
    outlook, stocks = result.outlook, result.fit.stock.stocks
    total = sum(outlook.history(index).at(outlook.year)[0] for index in range(len(stocks)))
    count = _(
        "There are about {total} {animals}, in {count} stocks.",
        total=numbers.abundance(total),
        animals=plain.animals(result.fit.stock),
        count=len(stocks),
    )
    signs = dict(zip((_(each.name) for each in stocks), map(sign_of, result.statuses), strict=True))
    named = {sign: [name for name in signs if signs[name] == sign] for sign in WORST_FIRST}
    told = {
        "critical": _("Very low: {stocks}.", stocks=listed(named["critical"])),
        "cautious": _("Low: {stocks}.", stocks=listed(named["cautious"])),
        "unknown": _("The data cannot tell the state of {stocks}.", stocks=listed(named["unknown"])),
        "healthy": _("The model finds the rest healthy.") if len(set(signs.values())) > 1 else _("All are healthy."),
    }
    return joined(count, *(told[sign] for sign in WORST_FIRST if named[sign]))


def _recent_years(result: Result) -> str:
    return year_list(result.outlook.hunting.years_of_recent_means)


def _hunt(result: Result, recent: Outcome) -> str:
    landed = _(
        "About {catch} a year were landed in {years}.",
        catch=numbers.animals(recent.landed.sum()),
        years=_recent_years(result),
    )
    if not recent.short:
        return joined(landed, _("That keeps every stock within its own limit."))
    over = listed(_(each.stock.name) for each in recent.short)
    return joined(landed, _("That risks taking too many from {stocks}.", stocks=over))


def _with_tags(found: Outcome) -> str:
    if not found.short:
        return _("The tags in force keep every stock within its own limit.")
    return _(
        "The tags in force risk taking too many from {stocks}.",
        stocks=listed(_(each.stock.name) for each in found.short),
    )


def _future(recent: Outcome, found: Outcome) -> str:
    before, after = recent.landed_by_community, found.landed_by_community
    total = numbers.animals(found.landed.sum())
    if cut := sum(round(after[name]) < round(before[name]) for name in before):
        fewer = _(
            "To keep each stock within its limit, {cut} of the {all} communities (▼) would have to land fewer.",
            cut=cut,
            all=len(before),
        )
        if any(round(after[name]) > round(before[name]) for name in before):
            return joined(fewer, _("Others could then land more, for a total of {total}.", total=total))
        return joined(fewer, _("The total would then be {total}.", total=total))
    return _(
        "Up to {total} could be landed with each stock kept within its limit, so that a low one can grow.", total=total
    )
