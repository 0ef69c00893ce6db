"""A stock at a glance, for its card on the home page."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from marmam_core import catalogue
from marmam_core.advice.reference import Status, Zone
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.arrays import Floats
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.messages import year_list
from marmam_core.papers.allocation import published_advice
from marmam_core.production.outlook import Outlook
from marmam_core.production.trust import Finding
from marmam_core.seasons import OLD_SURVEY_YEARS, coming_season, today
from marmam_core.stocks.assessment import Assessment
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_core.viability.scenario import cell_of
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording import season, trust
from marmam_ui.viability.wording.outcome import printed_risks
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure

Sign = Zone | Literal["unknown"]
WORST_FIRST: tuple[Sign, ...] = ("critical", "cautious", "unknown", "healthy")


class Standing(NamedTuple):
    sign: Sign
    words: str


class Trend(NamedTuple):
    """Each line is a median by year, drawn from zero to its own highest point."""

    title: str
    lines: Sequence[Floats]


@dataclass(frozen=True)
class Glance:
    """`figure` is the one to quote: the published one, wherever there is one."""

    figure: Figure
    beside: str
    standings: Sequence[Standing]
    trend: Trend
    cautions: Sequence[str] = ()


def production(outlook: Outlook, findings: list[Finding]) -> Glance:
    lead, ours, *_others = season.headline(outlook)
    beside = _("{name}: {value}", name=ours.label, value=ours.value)
    status, part = outlook.status(), outlook.stock.other_parts
    words = status_figure(status).value
    values = {"zone": words, "year": outlook.season}
    when = _("{zone} (modelled part, {year})", **values) if part else _("{zone} (our estimate, {year})", **values)
    cautions = [
        *_age(outlook, outlook.season, outlook.assumed_years),
        _("Use this fit with care.") if trust.warnings(findings) else "",
        _(outlook.stock.advice.note),
    ]
    trend = _abundance(outlook.stock.first_year, outlook.history.median)
    return Glance(lead, beside, [Standing(_sign(status), when)], trend, cautions)


def allocation(assessment: AllocationAssessment) -> Glance:
    group = assessment.stock
    every = range(len(group.stocks))
    advised = published_advice(catalogue.data_folder() / group.info.id)
    quoted = [
        _("{stock}: {talc} (survey of {year})", stock=_(each.name), talc=row.talc, year=row.survey_year)
        for each in group.stocks
        if (row := advised.get(each.id))
    ]
    figure = Figure(
        _("Total allowable landed catch (TALC)"),
        _("One for each stock"),
        _("Published by DFO. {limits}.", limits="; ".join(quoted)) if quoted else "",
    )
    found = [assessment.status(index) for index in every]
    statuses, counts = {_sign(each): each for each in found}, Counter(map(_sign, found))
    standings = [
        Standing(
            sign,
            _(
                "{zone}: {count} of {all} stocks, {year}",
                zone=status_figure(statuses[sign]).value,
                count=counts[sign],
                all=len(every),
                year=assessment.year,
            ),
        )
        for sign in WORST_FIRST
        if sign in counts
    ]
    title = _("Each stock, {years}", years=year_list(range(group.first_year, assessment.year + 1)))
    trend = Trend(title, [assessment.history(index).median for index in every])
    return Glance(
        figure,
        "",
        standings,
        trend,
        [
            *_age(assessment, assessment.year, assessment.hunting.assumed_years),
            _("Our model of it is not quota advice."),
        ],
    )


def beluga(assessment: BelugaAssessment) -> Glance:
    printed = assessment.stock.published
    figure = Figure(
        _("Published potential biological removal (PBR)"),
        numbers.animals(assessment.published_limit.pbr),
        _(
            "Deaths a year from all human causes, for {year}. {source}.",
            year=printed.year,
            source=_(assessment.stock.info.source),
        ),
    )
    status = assessment.published_levels.status(np.array(printed.abundance[:1]))
    beside = _(
        "Not hunted. About {abundance} animals in {year}.",
        abundance=numbers.abundance(printed.abundance[0]),
        year=printed.year,
    )
    standing = Standing(
        _sign(status), _("{zone} (by published figures, {year})", zone=status_figure(status).value, year=printed.year)
    )
    trend = _abundance(assessment.abundance.first_year, assessment.abundance.median)
    return Glance(figure, beside, [standing], trend, [_old_survey(assessment), _("The trend is from a partial refit.")])


def viability(assessment: ViabilityAssessment) -> Glance:
    stock, outcome = assessment.stock, assessment.outcome()
    risks = sorted(risk.probability_of_extinction for risk in outcome.risks)
    ours = (
        numbers.span(*map(numbers.probability, (risks[0], risks[-1]))) if risks[1:] else numbers.probability(risks[0])
    )
    figure, beside = Figure(_("Chance of extinction by {year}", year=stock.end_year), ours), ""
    if (printed := printed_risks(stock).get(cell_of(stock.base))) is not None:
        label = _("Published chance of extinction by {year}", year=stock.end_year)
        detail = _("From bycatch, with data to {year}. {source}.", year=stock.final_year, source=_(stock.info.source))
        figure = Figure(label, numbers.probability(printed), detail)
        beside = _("Ours, as the report is read: {chances}", chances=ours)
    listing = catalogue.stock_place(stock.info.id).listing
    standing = Standing("unknown", _(listing) if listing else _("No zones are set"))
    trend = _abundance(outcome.history.first_year, outcome.history.percentiles[1])
    assumed = numbers.span(*map(numbers.abundance, stock.ranges.abundance[::2]))
    return Glance(figure, beside, [standing], trend, [_("Abundance is assumed: {range}.", range=assumed)])


def _sign(status: Status) -> Sign:
    return status.settled_zone or "unknown"


def _abundance(first_year: int, median: Floats) -> Trend:
    return Trend(_("Abundance, {years}", years=year_list(range(first_year, first_year + len(median)))), [median])


def _age(assessment: Assessment, year: int, assumed_years: Sequence[int]) -> list[str]:
    return [
        _("Not advice for the coming season.") if year < today().year else "",
        _old_survey(assessment),
        _("Catches assumed for {years}.", years=year_list(assumed_years)) if assumed_years else "",
    ]


def _old_survey(assessment: Assessment) -> str:
    years = assessment.last_surveys().values()
    if coming_season() - min(years, default=coming_season()) < OLD_SURVEY_YEARS:
        return ""
    first, last = min(years), max(years)
    return _("Old survey ({year}).", year=first if first == last else f"{first}–{last}")
