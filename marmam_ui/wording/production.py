"""A surplus-production stock in words."""

from collections.abc import Sequence

from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.risk import TABLE_RISKS, RiskCurve
from marmam_core.catalogue import data_folder
from marmam_core.inference.posterior import summarise
from marmam_core.messages import year_list
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.projection import Projection, Setting
from marmam_core.production.published import PublishedFigure, published_figures
from marmam_core.production.stock import PARAMETER_NAMES, ProductionStock
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import limits
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure, Table


def published(assessment: ProductionAssessment, measure: str) -> list[PublishedFigure]:
    stock = assessment.stock
    return [row for row in published_figures(data_folder() / stock.info.id, stock.variant) if row.measure == measure]


def headline(assessment: ProductionAssessment) -> list[Figure]:
    limit = assessment.limit

    def with_published(text: str, measure: str) -> str:
        printed = [
            _("Published: {value}.", value=numbers.animals(row.published)) for row in published(assessment, measure)
        ]
        return " ".join([text, *printed])

    landed = _("Landed a year, whole stock.") if assessment.stock.other_parts else _("Landed a year.")
    removed = _("Removed a year, losses included, with a recovery factor of {factor}.", factor=limit.recovery_factor)
    if published(assessment, "pbr") and not published(assessment, "talc"):
        landed += " " + _("The paper gives none.")
    return [
        Figure(limits.talc_label(), numbers.animals(limit.talc or 0), with_published(landed, "talc")),
        Figure(limits.pbr_label(), numbers.animals(limit.pbr), with_published(removed, "pbr")),
        *(limits.abundance_figure(part) for part in limit.parts),
        status_figure(assessment.status(), partial=bool(assessment.stock.other_parts)),
    ]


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


def decline_sentence(catch: float | Sequence[float], probability: float, start: int, end: int) -> str:
    values = {"start": start, "end": end, "chance": numbers.chance(probability)}
    if isinstance(catch, Sequence):
        return _(
            "With these yearly catches, the chance that the stock is smaller in {end} than in {start} is {chance}.",
            **values,
        )
    return decline_template(start, end).format(catch=numbers.exact(catch), chance=values["chance"])


def decline_template(start: int, end: int) -> str:
    """The sentence for a constant catch, with {catch} and {chance} left to fill."""
    return _(
        "At {catch} landed a year, the chance that the stock is smaller in {end} than in {start} is {chance}.",
        catch="{catch}",
        chance="{chance}",
        start=start,
        end=end,
    )


def collapse_warning(projection: Projection) -> str:
    if projection.probability_of_collapse < 0.01:
        return ""
    return _(
        "The stock may not be able to supply these catches: the chance that it is wiped out by {end} is {chance}.",
        end=projection.end_year,
        chance=numbers.chance(projection.probability_of_collapse),
    )


def outcome(projection: Projection, levels: ReferenceLevels) -> list[Figure]:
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
            numbers.animals(float(projection.removals.mean())),
            _("Landed, plus struck and lost."),
        ),
        Figure(
            _("Chance of ending above the precautionary level"),
            numbers.probability(status.above_precautionary),
            _("Above the limit level: {chance}.", chance=numbers.probability(status.above_limit)),
        ),
    ]


def catch_sentence(curve: RiskCurve, probability: float, start: int, end: int) -> str:
    values = {"start": start, "end": end, "risk": _("{number} in 100", number=round(100.0 * probability, 6))}
    if (catch := curve.catch_at(probability)) is None:
        return _(
            "No catch keeps the chance of a smaller stock in {end} than in {start} down to {risk}. Even with no hunt it is {chance}.",
            chance=numbers.chance(curve.probability(0)),
            **values,
        )
    return _(
        "For a chance of {risk} that the stock is smaller in {end} than in {start}, the landed catch is {catch} a year.",
        catch=numbers.animals(catch),
        **values,
    )


def risk_table(curve: RiskCurve, printed: dict[float, float]) -> Table:
    header = [_("Chance of decline"), _("Landed catch a year"), *([_("Published")] if printed else [])]
    rows = []
    for risk in TABLE_RISKS:
        catch = curve.catch_at(risk)
        row = [numbers.percent(risk), _("Not reachable") if catch is None else numbers.animals(catch)]
        rows.append(row + ([numbers.animals(printed[risk]) if risk in printed else ""] if printed else []))
    return Table(header, rows)


def two_goals(assessment: ProductionAssessment, curve: RiskCurve) -> list[str]:
    """Why the TALC and the risk curve can give such different answers."""
    return [
        _(
            "At the total allowable landed catch (TALC) of {talc}, the chance of decline is {chance}. The two measures serve different goals.",
            talc=numbers.animals(assessment.modelled_talc),
            chance=numbers.chance(curve.probability(assessment.modelled_talc)),
        ),
        _(
            "The TALC aims to keep the stock, over the long run, at or above the size at which it grows fastest. A stock near the most that its habitat can carry grows slowly, so it can shrink for years under the TALC and still meet that aim."
        ),
        _(
            "The chance of decline counts any drop from the starting abundance, however small. Use it if the goal is to keep the stock at its present size. Which goal applies is the board's choice."
        ),
    ]


def refit_sentence(shipped: ProductionAssessment, own: ProductionAssessment) -> str:
    return _(
        "Your fit gives a total allowable landed catch (TALC) of {own} a year; before, it was {shipped}.",
        own=numbers.animals(own.limit.talc or 0),
        shipped=numbers.animals(shipped.limit.talc or 0),
    )


def refit_table(shipped: ProductionAssessment, own: ProductionAssessment) -> Table:
    def column(assessment: ProductionAssessment) -> list[str]:
        limit, summaries = assessment.limit, [summarise(assessment.posterior[name]) for name in parameters]
        return [
            numbers.animals(limit.talc or 0),
            numbers.animals(limit.pbr),
            numbers.probability(assessment.project(catch).probability_of_decline),
            str(assessment.stock.final_year),
            *(numbers.with_interval(each["q50"], each["q2.5"], each["q97.5"]) for each in summaries),
        ]

    parameters = ("final_abundance", "carrying_capacity", "rmax", "struck_and_lost")
    catch = float(round(shipped.stock.recent_catch.landed))
    labels = [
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


def catch_landmarks(assessment: ProductionAssessment) -> str:
    """Two catches to hold a scenario's against."""
    recent = assessment.stock.recent_catch
    values = {
        "first": recent.first_year,
        "last": recent.last_year,
        "landed": numbers.animals(recent.landed),
        "talc": numbers.animals(assessment.modelled_talc),
    }
    if assessment.stock.other_parts:
        return _(
            "Mean landed catch, {first} to {last}: {landed}. This part's share of the total allowable landed catch (TALC): {talc}.",
            **values,
        )
    return _("Mean landed catch, {first} to {last}: {landed}. Total allowable landed catch (TALC): {talc}.", **values)


def earlier_fit_name(earlier: ProductionAssessment) -> str:
    return _("Before your edits") if earlier.origin == "own" else _("Shipped fit")


def assumptions(stock: ProductionStock, setting: Setting, entered_years: Sequence[int] = ()) -> list[str]:
    """What a scenario assumes beyond the assessment, and which part of the stock it covers."""
    since = range(stock.final_year, stock.final_year + len(setting.catches_since))
    guessed = [year for year in since if year not in stock.reported_catches and year not in entered_years]
    found = []
    if assumed := [*stock.assumed_catch_years, *guessed]:
        found.append(_("Catches are assumed, not reported, for: {years}.", years=year_list(assumed)))
    if entered_years:
        landed = stock.landed_by_year | dict(zip(since, setting.catches_since, strict=True))
        amounts = "; ".join(numbers.exact(landed[year]) for year in entered_years)
        found.append(_("Entered catches used for {years}: {catches}.", years=year_list(entered_years), catches=amounts))
    if setting.struck_and_lost is not None:
        found.append(
            _("You set the losses at {rate} for every 100 landed.", rate=round(100 * setting.struck_and_lost, 6))
        )
    return [*found, scope(stock)] if stock.other_parts else found
