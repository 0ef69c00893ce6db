"""A surplus-production stock in words."""

from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import ReferenceLevels
from marmam_core.catalogue import data_folder, load_stock
from marmam_core.inference.posterior import summarise
from marmam_core.papers.production import PublishedFigure, published_figures
from marmam_core.production.assessment import PUBLISHED_VIEW, ProductionAssessment
from marmam_core.production.comparison import Option
from marmam_core.production.outlook import Outlook
from marmam_core.production.parameters import PARAMETER_NAMES
from marmam_core.production.projection import Projection
from marmam_core.production.stock import ProductionStock
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording.objective import long_run_label
from marmam_ui.wording import limits
from marmam_ui.wording.blocks import Figure, Table

NOTABLE_COLLAPSE = 0.01


def published(assessment: ProductionAssessment, measure: str) -> list[PublishedFigure]:
    stock = assessment.stock
    return [row for row in published_figures(data_folder() / stock.info.id, stock.variant) if row.measure == measure]


def published_limit(assessment: ProductionAssessment, measure: str) -> float | None:
    """The paper's "talc" or "pbr"."""
    return next((row.published for row in published(assessment, measure)), None)


def paper(assessment: ProductionAssessment) -> dict[str, object]:
    """The year of its published limits, and how it is cited."""
    shipped = load_stock(assessment.stock.info.id)
    return {"year": shipped.final_year, "source": _(shipped.info.source)}


def published_points(outlook: Outlook, objective: Objective, struck_and_lost: float | None) -> dict[float, float]:
    """The paper's catch at each risk, where the view is the paper's own."""
    is_papers = objective.aim == "no-decline" and outlook.setting(objective.years, struck_and_lost) == PUBLISHED_VIEW
    rows = published(outlook, "catch_at_risk") if is_papers and outlook.origin != "own" else []
    return {row.at: row.published for row in rows}


def scope(stock: ProductionStock) -> str:
    """A warning for stocks that the model covers only in part; otherwise empty."""
    if not stock.other_parts:
        return ""
    return _(
        "Catches, risks and abundance here are for {modelled} only. {others} is not modelled, and its catch comes on top.",
        modelled=_(stock.modelled_part),
        others=", ".join(_(part.name) for part in stock.other_parts),
    )


def talc_name(stock: ProductionStock) -> str:
    return _("This part's TALC") if stock.other_parts else _("TALC")


def landmarks(outlook: Outlook) -> dict[str, float]:
    """Two catches to hold any other against."""
    return {_("Recent catch"): outlook.recent_landed, talc_name(outlook.stock): outlook.whole_talc}


def collapse_warning(projection: Projection) -> str:
    if projection.probability_of_collapse < NOTABLE_COLLAPSE:
        return ""
    return _(
        "The stock may not be able to supply these catches: the chance that it is wiped out by {end} is {chance}.",
        end=projection.end_year,
        chance=numbers.chance(projection.probability_of_collapse),
    )


def outcome(
    outlook: Outlook, option: Option, projection: Projection, levels: ReferenceLevels, long_run_risk: float
) -> list[Figure]:
    landed = sum(yearly := option.yearly(projection.end_year - projection.start_year)) / len(yearly)
    # At the TALC's own loss factor, as on every other page.
    removals = outlook.limit.removals(landed) if option.struck_and_lost is None else float(projection.removals.mean())
    median, low, high = projection.fan.at(projection.end_year)
    start, status = projection.fan.at(projection.start_year)[0], levels.status(projection.final_abundance)
    return [
        Figure(
            _("Abundance in {year}", year=projection.end_year),
            numbers.abundance(median),
            _(
                "95% interval: {span}. In {start}: {before}.",
                span=numbers.span(numbers.abundance(low), numbers.abundance(high)),
                start=projection.start_year,
                before=numbers.abundance(start),
            ),
        ),
        Figure(
            _("Total removals a year"),
            numbers.decimal(removals),
            _("Landed, plus struck and lost."),
        ),
        Figure(
            _("Chance of ending above the precautionary level"),
            numbers.probability(status.above_precautionary),
            _("Above the limit level: {chance}.", chance=numbers.probability(status.above_limit)),
        ),
        Figure(
            long_run_label(),
            numbers.probability(long_run_risk),
            _("If this catch went on. {name}: {talc}.", name=talc_name(outlook.stock), talc=outlook.whole_talc),
        ),
    ]


def refit_sentence(shipped: Outlook, own: Outlook) -> str:
    return _(
        "Your fit gives a total allowable landed catch (TALC) of {own} a year for {year}; before, it was {shipped}.",
        year=own.season,
        own=numbers.limit(own.limit.talc or 0),
        shipped=numbers.limit(shipped.limit.talc or 0),
    )


def refit_table(shipped: Outlook, own: Outlook) -> Table:
    def column(assessment: Outlook) -> list[str]:
        limit, summaries = assessment.limit, [summarise(assessment.posterior[name]) for name in parameters]
        return [
            str(assessment.season),
            numbers.limit(limit.talc or 0),
            numbers.animals(limit.pbr),
            numbers.probability(assessment.project(catch, assessment.setting()).probability_of_decline),
            str(assessment.stock.final_year),
            *(numbers.with_interval(each["q50"], each["q2.5"], each["q97.5"]) for each in summaries),
        ]

    parameters = ("final_abundance", "carrying_capacity", "rmax", "struck_and_lost")
    catch = own.recent_landed
    labels = [
        _("Season"),
        limits.talc_label(),
        limits.pbr_label(),
        _("Chance of decline in 10 years at {catch} landed", catch=catch),
        _("Last year of the model"),
        *(_("{name}, with its 95% interval", name=PARAMETER_NAMES[name]) for name in parameters),
    ]
    return Table(
        [_("Quantity"), earlier_fit_name(shipped), _("Your own fit")],
        list(zip(labels, column(shipped), column(own), strict=True)),
    )


def catch_landmarks(assessment: Outlook) -> str:
    recent = assessment.recent_catch
    values = {
        "first": recent.first_year,
        "last": recent.last_year,
        "landed": assessment.recent_landed,
        "talc": assessment.whole_talc,
        "year": assessment.season,
    }
    if assessment.stock.other_parts:
        return _(
            "Mean landed catch, {first} to {last}: {landed}. Our estimate for {year} of this part's share of the total allowable landed catch (TALC): {talc}.",
            **values,
        )
    if (limit := published_limit(assessment, "talc")) is not None:
        return _(
            "Mean landed catch, {first} to {last}: {landed}. Published total allowable landed catch (TALC), for {then}: {published}. Our estimate for {year}: {talc}.",
            then=paper(assessment)["year"],
            published=numbers.animals(limit),
            **values,
        )
    return _(
        "Mean landed catch, {first} to {last}: {landed}. Our estimate for {year} of the total allowable landed catch (TALC): {talc}.",
        **values,
    )


def earlier_fit_name(earlier: ProductionAssessment) -> str:
    return _("Before your edits") if earlier.origin == "own" else _("Shipped fit")


def assumptions(stock: ProductionStock, struck_and_lost: float | None) -> list[str]:
    """What the viewer has changed in a scenario, and which part of the stock it covers."""
    if struck_and_lost is None:
        return [scope(stock)]
    return [_("You set the losses at {rate} for every 100 landed.", rate=round(100 * struck_and_lost, 6)), scope(stock)]
