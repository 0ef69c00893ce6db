"""A surplus-production stock in detail."""

from dataclasses import replace

from marmam_core.results.production.result import Result
from marmam_ui.dashboard import elements, menu, open_record, widgets
from marmam_ui.i18n import _, numbers
from marmam_ui.production.charts.history import history_chart
from marmam_ui.production.dashboard.scenario import choose_levels, offer_briefing, offer_fitted_rmax
from marmam_ui.production.wording import harvest as wording
from marmam_ui.production.wording import season
from marmam_ui.production.wording.walrus import background
from marmam_ui.wording.assessment import origin_label, parameter_table, sampling, unreliability
from marmam_ui.wording.blocks import Table


def headline(result: Result) -> None:
    """Draw our TALC and PBR, and the abundance and status behind them."""
    elements.figures(season.headline(result))


def details(result: Result) -> None:
    """Draw the briefing's buttons, why the limit changed, the history, the variants and the parameters."""
    assessment = result.outlook
    offer_fitted_rmax(result)
    offer_briefing(result)
    menu.link("pbr", _("See how the TALC is worked out"))
    elements.note(wording.scope(assessment.stock))
    if changes := season.change_sentences(result):
        elements.subheading(_("Why the limit changed"))
        elements.text(*changes)
    elements.chart(history_chart(assessment, result.levels), "history", assessment)
    choose_levels()
    if assessment.stock.info.variants:
        elements.subheading(_("Variants"))
        elements.table(_variants(result))
    if tables := background(assessment.stock.info.id):
        with widgets.expander(_("Earlier limits, and the count at one haul-out")):
            for sentence, table in tables:
                elements.text(sentence)
                elements.table(table)
    if box := widgets.folded(_("Parameters and diagnostics")):
        with box:
            elements.table(parameter_table(assessment, assessment.stock.parameter_names))
            elements.note(sampling(assessment))


def _variants(result: Result) -> Table:
    assessment, rows = result.outlook, []
    for variant in assessment.stock.info.variants:
        own: Result = replace(open_record.shown(), variant=variant.id).result
        fitted = own.outlook
        printed = [
            numbers.abundance(row.published)
            for row in own.published("quantile")
            if row.parameter == "final_abundance" and row.at == 0.5
        ]
        name = f"{_(variant.name)} ({origin_label('own')})" if fitted.origin == "own" else _(variant.name)
        rows.append(
            [
                f"{name}. {_(variant.description)} {unreliability(fitted)}",
                f"{numbers.abundance(fitted.history.median[-1])} ({fitted.stock.final_year})",
                "".join(printed),
                numbers.limit(fitted.limit.talc or 0),
            ]
        )
    return Table(
        [
            _("Variant"),
            _("Modelled abundance"),
            _("As published"),
            _("Our TALC for {year}", year=assessment.season),
        ],
        rows,
    )
