"""A mixed hunt in words. "Landed" always counts all the stocks in a hunt, and "from this stock" only ours."""

from marmam_core.production.planning import FoundPlan, HuntPlan
from marmam_core.production.stock import ProductionStock
from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.plain import joined


def others_not_assessed(stock: ProductionStock) -> str:
    """Say that the hunts' other stocks are not assessed. The text is empty for a stock with no mixed hunts."""
    return _("The other stocks in these hunts are not assessed here.") if stock.hunts else ""


def catch_label(stock: ProductionStock) -> str:
    """Return what a column of this stock's catches is headed."""
    return _("From this stock, a year") if stock.hunts else _("Landed a year")


def catch_axis(stock: ProductionStock) -> str:
    """Return the title of an axis of this stock's catches. In a mixed hunt, it counts only this stock's animals."""
    return _("Catch from this stock (animals a year)") if stock.hunts else _("Landed catch (animals a year)")


def cost_sentence(plan: HuntPlan) -> str:
    """Say how many a plan lands in a year, and how many of them come from this stock."""
    values = {"landed": float(round(plan.in_all)), "counted": float(round(plan.counted))}
    low, high = map(numbers.decimal, plan.span)
    if low == high:
        return _("Of {landed} landed a year, {counted} come from this stock.", **values)
    return _(
        "Of {landed} landed a year, about {counted} come from this stock ({span}).",
        span=numbers.span(low, high),
        **values,
    )


def against_limit(result: Result, plan: HuntPlan) -> str:
    """Say whether what a plan takes from this stock is within the TALC and, if so, any chance that it is not."""
    limit = result.outlook.whole_talc
    if not plan.is_within(limit):
        return _("That is above marmam's estimate of the limit, {limit} from this stock.", limit=limit)
    within = _("That is within marmam's estimate of the limit, {limit} from this stock.", limit=limit)
    if chance := plan.chance_above(limit):
        return joined(
            within, _("The chance that the true number is above it is {chance}.", chance=numbers.chance(chance))
        )
    return within


def plan_table(plan: HuntPlan, start: HuntPlan | None = None) -> Table:
    """Return each hunt's landings and what they take from this stock, beside a starting plan's if one is given."""
    rows: list[list[object]] = [
        [
            hunt.name,
            *([numbers.exact(start.landed[hunt.name])] if start else []),
            numbers.exact(plan.landed[hunt.name]),
            numbers.percent(hunt.share),
            numbers.decimal(plan.landed[hunt.name] * hunt.share, 1),
        ]
        for hunt in plan.hunts
    ]
    before = [numbers.exact(start.in_all)] if start else []
    rows.append([_("Total"), *before, numbers.exact(plan.in_all), "", numbers.decimal(plan.counted, 1)])
    header = [_("Hunt"), *[_("Landed, before")] * bool(start), _("Landed"), _("Share"), _("From this stock")]
    return Table(header, rows)


def move_sentences(plan: HuntPlan, source: str, target: str) -> list[str]:
    """Say what moving one hunt into another saves, and how many could then be landed at the same cost."""
    values = {"source": source, "target": target, "landed": plan.landed[source]}
    moved = _(
        "If the {landed} of “{source}” were landed in “{target}”, about {after} would come from this stock in place of {before}.",
        after=float(round(plan.moved(source, target).counted)),
        before=float(round(plan.counted)),
        **values,
    )
    if (worth := plan.worth_in(source, target)) is None:
        return [moved, _("“{target}” takes none from this stock.", **values)]
    same = _("At the same cost to this stock, those {landed} could be {worth} there.", worth=worth, **values)
    return [moved, same]


def found_sentence(found: FoundPlan, limit: float) -> str:
    """Give the largest fair plan within `limit` animals a year from this stock, or else the smallest allowed."""
    if found.feasible:
        return joined(
            _("The largest fair plan within {limit} from this stock:", limit=limit), cost_sentence(found.plan)
        )
    return joined(
        _("No plan within these locks and bounds keeps to {limit} from this stock. The smallest allowed:", limit=limit),
        cost_sentence(found.plan),
        _("Unlock these hunts, lower their bounds, or choose a lower chance."),
    )


def fairness_note() -> str:
    """Explain what the search for a plan means by fair."""
    return _(
        "Several small cuts are preferred to one deep cut, and no hunt is cut so that another can rise. A hunt that leans more on this stock is cut more. The search knows nothing of rights or needs, or of the other stocks."
    )
