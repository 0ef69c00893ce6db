"""The beluga's fit in words: its headline figures beside the paper's, and what it rests on."""

from collections.abc import Callable, Mapping

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.beluga.assessment import PARAMETER_NAMES, TEXT_CAPACITY_YEAR, BelugaAssessment
from marmam_core.beluga.projection import project
from marmam_core.beluga.published import PublishedParameter
from marmam_core.beluga.scenario import Scenario
from marmam_core.beluga.series import rows_of
from marmam_core.beluga.stock import BelugaStock
from marmam_core.messages import year_list
from marmam_ui.beluga.wording import series as beluga_series
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.assessment import earlier_fit_name, status_figure
from marmam_ui.wording.blocks import Figure, Table
from marmam_ui.wording.limits import pbr_label


def fit_name(assessment: BelugaAssessment) -> str:
    """Return what this fit is called where its figures stand beside the published ones."""
    return _(assessment.advice()[1].name)


def headline(assessment: BelugaAssessment) -> list[Figure]:
    """Return the published PBR, abundance and status, each with ours under it, and that there is no hunt."""
    printed, ours = assessment.stock.published, assessment.limit

    name, pbr = fit_name(assessment), numbers.animals(assessment.published_limit.pbr)
    own = _interval(assessment.posterior["final_abundance"])
    if assessment.stock.final_year != printed.year:
        own = _("{value} in {year}", value=own, year=assessment.stock.final_year)
    span = numbers.span(*map(numbers.decimal, printed.abundance[1:]))
    abundance = _("Published (95% interval: {span}). {fit}: {value}", span=span, fit=name, value=own)
    status = status_figure(assessment.published_levels.status(np.array(printed.abundance[:1])))
    chance = _(
        "From the published figures. {fit}: {chance} chance of being above its own critical level",
        fit=name,
        chance=numbers.probability(assessment.status.above_limit),
    )
    return [
        Figure(pbr_label(), pbr, _("Published. {fit}: {value}", fit=name, value=numbers.animals(ours.pbr))),
        Figure(_("Abundance in {year}", year=printed.year), numbers.abundance(printed.abundance[0]), abundance),
        Figure(_("Hunt"), _("Not hunted"), _("So there is no allowable catch")),
        Figure(status.label, status.value, chance),
    ]


def fit_sentence(assessment: BelugaAssessment) -> str:
    """Give this fit's latest abundance with its 95% interval, and the paper's."""
    ours, printed = assessment.limit.parts[0], assessment.stock.published
    return _(
        "This fit puts the population at {ours} in {year} (95% interval: {span}). The paper gives {published} for {published_year}.",
        ours=numbers.abundance(ours.estimate),
        year=ours.year,
        span=numbers.span(numbers.abundance(ours.low), numbers.abundance(ours.high)),
        published=printed.abundance[0],
        published_year=printed.year,
    )


def short_caveat(assessment: BelugaAssessment) -> str:
    """Return the one caveat that stands beside an answer.

    `provenance` and `regime_explanation` give the rest, a click away.
    """
    return _(
        "{fit} (data to {year}). How good or bad future years are can outweigh any measure.",
        fit=fit_name(assessment),
        year=assessment.stock.data_end_year,
    )


def derived_table(assessment: BelugaAssessment) -> Table:
    """Return the abundance, PBR, carrying capacity and reference levels, as published and in this fit."""
    printed, stock = assessment.stock.published, assessment.stock
    precautionary, limit = assessment.refitted_levels.medians
    rows = [
        [
            _("Abundance in the last year"),
            numbers.with_interval(*printed.abundance, numbers.decimal),
            _interval(assessment.posterior["final_abundance"]),
        ],
        [_("Minimum abundance (Nmin)"), numbers.decimal(printed.nmin), numbers.abundance(assessment.limit.nmin)],
        [pbr_label(), numbers.animals(assessment.published_limit.pbr), numbers.animals(assessment.limit.pbr)],
        [
            _("Carrying capacity (K), at the mean temperature since {year}", year=stock.recent_from),
            numbers.with_interval(*printed.capacity, numbers.decimal),
            _interval(assessment.posterior["carrying_capacity"]),
        ],
        [
            _("K at the mean temperature since {year}, as the paper's text has it", year=TEXT_CAPACITY_YEAR),
            "",
            _interval(assessment.capacity_as_in_text),
        ],
        [
            _("Most productive level"),
            numbers.decimal(printed.productive_level),
            numbers.abundance(assessment.productive_level),
        ],
        [_("Precautionary level"), numbers.decimal(printed.precautionary_level), numbers.abundance(precautionary)],
        [_("Critical level"), numbers.decimal(printed.limit_level), numbers.abundance(limit)],
    ]
    return Table([_("Quantity"), _("Published"), fit_name(assessment)], rows)


def inputs_table(stock: BelugaStock) -> Table:
    """Return which of the paper's series this fit has, and what stands in for the others."""
    rows = [
        [_("Ages of carcasses"), _("The yearly series, with the paper's likelihood")],
        [_("Share of grey animals"), _("The yearly series, with an assumed age of whitening")],
        *(
            [title, beluga_series.in_use(stock, name, rows_of(stock, name))]
            for name, title in beluga_series.titles(stock).items()
        ),
    ]
    return Table([_("Data"), _("What this fit uses")], rows, text_columns=(1,))


def necropsy_table(assessment: BelugaAssessment) -> Table:
    """Return each period's share of mature females' deaths due to birth complications, observed and fitted."""
    stock, shares = assessment.stock, assessment.history.dystocia_share
    rows = []
    for row in stock.necropsy_periods:
        years, deaths, examined = (
            range(row.first_year, row.last_year + 1),
            row.dystocia_deaths,
            row.mature_females_examined,
        )
        fitted = shares[[year in years for year in stock.step_years]]
        if len(fitted):
            observed = _(
                "{share} ({count} of {total})", share=numbers.percent(deaths / examined), count=deaths, total=examined
            )
            rows.append([year_list(years), observed, _interval(fitted.mean(axis=0), numbers.percent)])
    return Table([_("Years"), _("Observed"), _("Fitted, with its 95% interval")], rows)


def parameter_table(assessment: BelugaAssessment, printed: Mapping[str, PublishedParameter]) -> Table:
    """Return each parameter's median and 95% interval, beside the `printed` ones where the paper has them."""
    rows = []
    for name, draws in assessment.parameters().items():
        label, row = say(PARAMETER_NAMES[name]), printed.get(name)
        if name in assessment.stock.active_stand_ins:
            label = _("{name} (stand-in)", name=label)
        theirs = numbers.with_interval(row.q50, row.q2_5, row.q97_5) if row else ""
        rows.append([label, _interval(draws, numbers.significant), theirs])
    return Table([_("Parameter: median and 95% interval"), fit_name(assessment), _("Published")], rows)


def refit_sentence(earlier: BelugaAssessment, own: BelugaAssessment) -> str:
    """Give the PBR of the viewer's own fit, of the fit that it replaced, and of the paper."""
    return _(
        "Your fit gives a potential biological removal (PBR) of {own} a year; the one that it replaced gave {earlier}, and the paper {published}.",
        own=numbers.animals(own.limit.pbr),
        earlier=numbers.animals(earlier.limit.pbr),
        published=numbers.animals(earlier.published_limit.pbr),
    )


def refit_table(earlier: BelugaAssessment, own: BelugaAssessment) -> Table:
    """Return the PBR, abundance, carrying capacity and 100-year outlook, in the earlier fit and the viewer's."""

    def column(assessment: BelugaAssessment) -> list[str]:
        return [
            numbers.animals(assessment.limit.pbr),
            str(assessment.stock.final_year),
            *(_interval(assessment.posterior[name]) for name in parameters),
            numbers.probability(project(assessment, Scenario()).outcome.probability_above_limit),
        ]

    parameters = ("final_abundance", "carrying_capacity")
    labels = [
        pbr_label(),
        _("Last year of the model"),
        *(_("{name}, with its 95% interval", name=PARAMETER_NAMES[name]) for name in parameters),
        _("Chance of being above the critical level after 100 years of no change"),
    ]
    return Table(
        [_("Quantity"), earlier_fit_name(earlier), _("Your own fit")],
        list(zip(labels, column(earlier), column(own), strict=True)),
    )


def _interval(draws: Floats, show: Callable[[float], str] = numbers.abundance) -> str:
    median, low, high = np.quantile(draws, [0.5, 0.025, 0.975])
    return numbers.with_interval(median, low, high, show)
