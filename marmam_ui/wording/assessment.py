"""Where a figure comes from, how far it can be trusted, and the parameters behind it."""

from collections.abc import Mapping

import numpy as np

from marmam_core import catalogue
from marmam_core.advice.reference import SETTLED, Framework, Status
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import summarise
from marmam_core.messages import Message
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.conflicts import remedies
from marmam_core.production.stock import ProductionStock
from marmam_core.seasons import OLD_SURVEY_YEARS
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.check import Check
from marmam_core.stocks.definition import CHOSEN_FACTOR, Stock
from marmam_core.stocks.model import Origin
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Figure, Table

FEW_SURVEYS = 6


def disclaimer() -> str:
    return _(
        "marmam informs a decision and does not make it. It is not official advice from Fisheries and Oceans Canada (DFO)."
    )


def variant_name(stock: Stock) -> str:
    return next((_(variant.name) for variant in stock.info.variants if variant.id == stock.variant), "")


def stock_title(stock: Stock) -> str:
    variant = variant_name(stock)
    return f"{_(stock.info.name)} ({variant})" if variant else _(stock.info.name)


def origin_label(origin: Origin) -> str:
    return {"published": _("Published"), "recomputed": _("Recomputed"), "own": _("A user's own fit")}[origin]


def provenance(assessment: Assessment, origin: Origin | None = None) -> str:
    """Whose figures these are, and when their data end."""
    stock, origin = assessment.stock, origin or assessment.origin
    if origin == "published":
        return _("Published in {source}. Data end in {year}.", source=_(stock.info.source), year=stock.data_end_year)
    if origin == "own":
        whose = _("A user's own fit, not a published one.")
    else:
        whose = _("Recomputed from {source}.", source=_(stock.info.source))
    whose += " " + _data_end(assessment)
    chosen = [each.limit for each in assessment.advice() if each.recovery_factor_source == CHOSEN_FACTOR.template]
    if chosen:
        whose += " " + _("The recovery factor of {factor} is a user's choice.", factor=float(chosen[0].recovery_factor))
    return f"{whose} {_(stock.info.note)}".strip()


def _data_end(assessment: Assessment) -> str:
    """Later catches must not make a survey look newer."""
    year = assessment.stock.data_end_year
    if not isinstance(assessment, ProductionAssessment):
        return _("Data end in {year}.", year=year)
    survey, catch = (
        assessment.last_surveys()[assessment.stock.modelled_part],
        max(assessment.reported_catches, default=0),
    )
    ends = _("Data end in {year}.", year=year)
    if catch > survey:
        ends = _("Surveys end in {survey}, and catches in {catch}.", survey=survey, catch=catch)
    if assessment.year > assessment.stock.final_year:
        ends += " " + _("Carried forward to {year}.", year=assessment.year)
    return ends


def survey_age(assessment: Assessment, season: int) -> str:
    years = assessment.last_surveys()
    first, last = min(years.values(), default=season), max(years.values(), default=season)
    if first >= season:
        return ""
    if first == last:
        return _(
            "The last survey was in {year}, {age} before {season}.", year=last, season=season, age=_years(season - last)
        )
    if len(years) > 2:
        return _(
            "The last surveys were in {first} to {last}: in {season} they are {least} to {most} years old.",
            first=first,
            last=last,
            season=season,
            least=max(season - last, 0),
            most=season - first,
        )
    return " ".join(
        _(
            "{part}: last surveyed in {year}, {age} before {season}.",
            part=_(part),
            year=year,
            age=_years(season - year),
            season=season,
        )
        for part, year in years.items()
        if year < season
    )


def old_survey_warning(assessment: Assessment, season: int) -> str:
    if season - min(assessment.last_surveys().values(), default=season) < OLD_SURVEY_YEARS:
        return ""
    return f"{survey_age(assessment, season)} " + _(
        "From its ninth year, a survey is too old to be taken as it stands."
    )


def _years(count: int) -> str:
    return _("1 year") if count == 1 else _("{count} years", count=count)


def caveats(stock: Stock) -> list[str]:
    """A saved stock takes the present wording of its paper's caveats, and the count of its own surveys."""
    is_known = stock.info.id in catalogue.stock_ids()
    found = [_(each) for each in (catalogue.stock_info(stock.info.id) if is_known else stock.info).caveats]
    if isinstance(stock, ProductionStock) and len(stock.surveys) <= FEW_SURVEYS:
        years = ", ".join(str(year) for year in sorted(survey.year for survey in stock.surveys))
        found.insert(0, _("Few surveys inform the model: {count} ({years}).", count=len(stock.surveys), years=years))
    found += _start_caveat(stock) if isinstance(stock, ProductionStock) else []
    return [*(say(note.message) for note in stock.data_notes), *found]


def _start_caveat(stock: ProductionStock) -> list[str]:
    if (start := stock.priors.start_share) is None:
        return []
    low, high = map(numbers.percent, start.arguments if start.has_bounds else start.quantile([0.001, 0.999]).tolist())
    share = low if start.is_fixed else numbers.span(low, high)
    return [
        _(
            "In {year}, the stock is taken to have been at {share} of its carrying capacity.",
            year=stock.first_year,
            share=share,
        )
    ]


def unreliability(assessment: Assessment) -> str:
    """A warning if the fit failed its diagnostics; otherwise empty."""
    diagnostics = assessment.diagnostics
    if diagnostics is None or diagnostics.reliable:
        return ""
    problems = "; ".join(say(problem) for problem in diagnostics.problems)
    failure = _("This fit failed its checks: {problems}. Do not base a decision on its figures.", problems=problems)
    causes = remedies(assessment.stock) if isinstance(assessment.stock, ProductionStock) else []
    return " ".join([failure, *map(say, causes)])


def sampling(assessment: Assessment) -> str:
    if (posterior := assessment.posterior) is None:
        return _("This model has no fit: its parameters are drawn from stated ranges, so fitting changes nothing.")
    found = posterior.diagnostics
    methods = {"weighted": _("adaptive importance sampling"), "nuts": _("the No-U-Turn sampler (NUTS)")}
    return _(
        "{draws} draws by {method}, with seed {seed}. For the worst parameter they are worth {ess} independent draws.",
        draws=numbers.decimal(posterior.size),
        method=methods[found.sampler],
        seed=posterior.seed,
        ess=numbers.significant(found.min_ess, 2),
    )


def framework_names() -> dict[Framework, str]:
    return {
        "productivity": _("80% and 40% of the most productive abundance"),
        "largest": _("70% and 30% of the largest estimated abundance (N70, N30)"),
    }


def status_figure(status: Status, partial: bool = False) -> Figure:
    zones = {"healthy": _("Healthy zone"), "cautious": _("Cautious zone"), "critical": _("Critical zone")}
    precautionary = _(
        "Chance of being above the precautionary level: {chance}",
        chance=numbers.probability(status.above_precautionary),
    )
    limit = _("Chance of being above the limit level: {chance}", chance=numbers.probability(status.above_limit))
    detail = precautionary if status.zone == "healthy" else limit
    if not status.is_settled or (status.zone == "cautious" and status.chance < SETTLED):
        detail = f"{precautionary}. {limit}."
    value = zones[status.zone] if status.is_settled else _("Cannot tell from these data")
    return Figure(_("Status of the modelled part") if partial else _("Status"), value, detail)


def status_sentence(assessment: ProductionAssessment) -> str:
    figure = status_figure(assessment.status())
    return _(
        "In {year}, at about {share} of the carrying capacity: {zone}. {chances}",
        year=assessment.year,
        share=numbers.percent(float(np.median(assessment.depletion))),
        zone=figure.value.lower(),
        chances=figure.detail,
    )


def parameter_table(assessment: Assessment, names: Mapping[str, Message] | None = None) -> Table:
    return draws_table(assessment.parameters(), names)


def draws_table(parameters: Mapping[str, Floats], names: Mapping[str, Message] | None = None) -> Table:
    rows = []
    for name, draws in parameters.items():
        summary = {key: numbers.significant(value) for key, value in summarise(draws).items()}
        label = say(names[name]) if names and name in names else name
        rows.append([label, summary["q50"], numbers.span(summary["q2.5"], summary["q97.5"])])
    return Table([_("Parameter"), _("Median"), _("95% interval")], rows)


def check_table(checks: list[Check]) -> Table:
    header = [_("Quantity"), _("Published"), _("Recomputed"), _("Gap"), _("Accepted gap"), _("Result")]
    rows = [
        [
            say(check.quantity),
            _check_number(check.published),
            _check_number(check.computed),
            numbers.signed_percent(check.computed / check.published - 1, 1) if check.published else "",
            "± " + numbers.significant(check.tolerance, 2) if check.is_checked else "",
            _verdict(check),
        ]
        for check in checks
    ]
    return Table(header, rows, text_columns=(5,))


def _check_number(value: float) -> str:
    return numbers.decimal(value) if abs(value) >= 1000 else numbers.exact(float(f"{value:.4g}"))


def _verdict(check: Check) -> str:
    if not check.is_checked:
        return _("No check")
    if not check.passed:
        return _("Missed")
    if check.known_gap:
        return _("Known gap")
    return _("Agrees (calibrated)") if check.calibrated else _("Agrees")
