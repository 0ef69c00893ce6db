"""A surplus-production stock in words."""

from marmam_core import phrases
from marmam_core.advice.objective import Objective
from marmam_core.inference.posterior import summarise
from marmam_core.production.comparison import Option
from marmam_core.production.parameters import PARAMETER_NAMES
from marmam_core.production.stock import ProductionStock
from marmam_core.results.production.figures import BAD_YEARS
from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording import long_run
from marmam_ui.production.wording.plans import others_not_assessed
from marmam_ui.wording import limits
from marmam_ui.wording.assessment import earlier_fit_name
from marmam_ui.wording.blocks import Figure, Table


def scope(stock: ProductionStock) -> str:
    """Return what the figures leave out, for a stock that is modelled in part or hunted among others."""
    if stock.hunts:
        counted = _(
            "Catches and limits count only the animals from this stock, except where hunts' landings are given."
        )
        return f"{counted} {others_not_assessed(stock)}"
    if not stock.other_parts:
        return ""
    return _(
        "Catches, risks and abundance here are for {modelled} only. {others} is not modelled, and its catch comes on top.",
        modelled=_(stock.modelled_part),
        others=", ".join(_(part.name) for part in stock.other_parts),
    )


def talc_name(stock: ProductionStock) -> str:
    """Return what the modelled TALC is called: only a part's, where the stock has parts outside the model."""
    return _("This part's TALC") if stock.other_parts else _("TALC")


def outcome(result: Result) -> list[Figure]:
    """Give what the first option leads to."""
    shown, later = result.outcomes[0], result.long_runs[0]
    projection, status = shown.projection, shown.status
    median, low, high = projection.fan.at(projection.end_year)
    year, before = result.reference_abundance
    figures = [
        Figure(
            _("Abundance in {year}", year=projection.end_year),
            numbers.abundance(median),
            _(
                "95% interval: {span}. In {start}: {before}.",
                span=numbers.span(numbers.abundance(low), numbers.abundance(high)),
                start=year,
                before=numbers.abundance(before),
            ),
        ),
        Figure(
            _("Total removals a year"), numbers.decimal(result.removals(shown)), _("The catch, plus struck and lost.")
        ),
        Figure(
            _("Chance of ending above the precautionary level"),
            numbers.probability(status.above_precautionary),
            _("Above the critical level: {chance}.", chance=numbers.probability(status.above_limit)),
        ),
    ]
    values = [] if later.chance_of_falling is None else [numbers.probability(later.chance_of_falling)]
    values += [long_run.likely_year(later.recovery)] if later.recovery else []
    detail = _(
        "If this catch went on. {name}: {talc}.", name=talc_name(result.fit.stock), talc=result.outlook.whole_talc
    )
    named = zip(long_run.headers(result.level_to_regain), values, strict=True)
    return [*figures, *(Figure(label, value, detail) for label, value in named)]


def refit_table(earlier: Result, own: Result) -> Table:
    """Return the limits, the chance of decline at the recent catch and the main parameters, in both fits."""

    def column(result: Result) -> list[str]:
        summaries = [summarise(result.fit.posterior[name]) for name in parameters]
        tried = result.given(options=(Option("", (catch,)),), objective=Objective(baseline_year=baseline))
        return [
            str(result.outlook.season),
            numbers.limit(result.limit.talc or 0),
            numbers.animals(result.limit.pbr),
            numbers.probability(tried.outcomes[0].risk),
            str(result.fit.stock.final_year),
            *(numbers.with_interval(each["q50"], each["q2.5"], each["q97.5"]) for each in summaries),
        ]

    parameters = ("final_abundance", "carrying_capacity", "rmax", "struck_and_lost")
    catch, baseline = own.outlook.recent_landed, own.shared_baseline(earlier)
    labels = [
        _("Season"),
        limits.talc_label(),
        limits.pbr_label(),
        _("Chance of being smaller than in {year}, after 10 years at {catch} a year", year=baseline, catch=catch),
        _("Last year of the model"),
        *(_("{name}, with its 95% interval", name=PARAMETER_NAMES[name]) for name in parameters),
    ]
    return Table(
        [_("Quantity"), earlier_fit_name(earlier.fit), _("Your own fit")],
        list(zip(labels, column(earlier), column(own), strict=True)),
    )


def catch_landmarks(result: Result) -> str:
    """Give the two catches to hold a choice against: the recent mean and our TALC."""
    outlook = result.outlook
    landed = limits.mean_catch_sentence(outlook.recent_landed, outlook.recent_catch.years, bool(outlook.stock.hunts))
    values = {"talc": outlook.whole_talc, "year": outlook.season}
    if outlook.stock.scope:
        return f"{landed} " + _("marmam's estimate of this part's limit for {year} is {talc}.", **values)
    return f"{landed} " + _("marmam's estimate of the limit for {year} is {talc}.", **values)


def variation_sentence(result: Result) -> str:
    """Say how much good and bad years move the stock in the fit, and at what size DFO tested narwhal rules."""
    return _(
        "In the fit, good and bad years move the stock by about {fitted} a year. Surveys can seldom check that; DFO tested narwhal rules at {tested}.",
        fitted=phrases.percent(result.outlook.variation),
        tested=phrases.percent(BAD_YEARS),
    )
