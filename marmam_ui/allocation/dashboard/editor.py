"""Stocks that share their hunts, on the page “Data and refit”."""

from functools import partial

from marmam_core.allocation.parts import PARAMETER_NAMES, Priors, SummerStock, SummerSurvey
from marmam_core.allocation.stock import AllocationStock, require_z
from marmam_core.messages import InputError, Message, about
from marmam_core.results.allocation import Result, assumed_catches
from marmam_ui.allocation.charts.stocks import refit_chart
from marmam_ui.allocation.dashboard import board, catches
from marmam_ui.allocation.dashboard.overview import choose_summer_stock, chosen_summer_stock
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.allocation.wording import stocks as wording
from marmam_ui.dashboard import elements, form, inputs, open_record, survey_table, widgets
from marmam_ui.dashboard.fields import Field
from marmam_ui.dashboard.settings import SettingsForm
from marmam_ui.dashboard.survey_table import SurveyTable, allowed_years, require_spread
from marmam_ui.i18n import _, say


def edit() -> None:
    """Draw the forms. One summer stock is shown at a time, and the edits of the others count all the same."""
    group: AllocationStock = inputs.start()
    catches_tab, stock_tab, model_tab = widgets.tabs(_("Catches"), _("Surveys and priors"), _("Model"), key="inputs")
    with catches_tab:
        catches.edit()
    with stock_tab:
        stock = group.stocks[choose_summer_stock(group)]
        elements.note(_("Your edits to the other summer stocks are kept, and all are fitted together."), _(stock.note))
        form.show(lambda: _surveys(stock).form(_(stock.name)))
        with widgets.expander(_("Priors")):
            title = _("{name}: {value}", name=_("Priors"), value=_(stock.name))
            form.show(lambda: inputs.settings_form(title, partial(_priors, stock), f"{stock.id}/"))
    with model_tab:
        form.show(lambda: inputs.settings_form(_("Model"), _z))
    elements.warning(" ".join(say(each.message) for each in assumed_catches(_with_catches())))


def edited() -> AllocationStock:
    """Return the stocks with the record's catches, surveys, priors and Z, ready to fit."""
    z = _z(settings := SettingsForm(inputs.edits()))
    settings.raise_problems()
    group = _with_catches().replace(stocks=list(map(_edited_stock, inputs.start().stocks)), z=z)
    return group.for_refit(open_record.shown().request.other_deaths)


def compare(earlier: Result, result: Result) -> None:
    """Draw each stock's limit and abundance in the viewer's fit, `result`, against the fit that it replaced."""
    before, own = earlier.outlook, result.outlook
    elements.answer(wording.refit_sentence(result, earlier))
    elements.basis(own, allocation_season.carried_sentence(own))
    elements.warnings(result.other_warnings)
    board.offer_the_model(result)
    elements.table(wording.changes_table(result, earlier))
    elements.table(wording.refit_table(before, own))
    index = chosen_summer_stock(own.stock)
    elements.text(wording.stock_sentence(own, index))
    elements.chart(refit_chart(before, own, index), "refit", own)
    elements.note(wording.convergence(own, index))


def _with_catches() -> AllocationStock:
    """Return the stocks run on to their last survey, through the record's catches."""
    group: AllocationStock = inputs.start()
    tables = map(_surveys, group.stocks)
    years = [row["year"] for table in tables for row in table.rows if row["used"] and row["year"] in table.years]
    return group.with_catches(open_record.shown().record.hunt_catches, max(group.final_year, *years))


def _edited_stock(stock: SummerStock) -> SummerStock:
    try:
        priors = _priors(stock, settings := SettingsForm(inputs.edits(f"{stock.id}/")))
        settings.raise_problems()
        return _surveys(stock).built().replace(priors=priors)
    except InputError as problem:
        raise InputError.of(about(Message(stock.name), problem.message)) from None


def _z(settings: SettingsForm) -> float | None:
    usual = inputs.start().z
    is_uncertain = settings.tick("uncertain", _("Make probable presence and absence uncertain"), usual is not None)
    z = settings.number("z", _("Z (larger is surer)"), usual or 10_000, "count", when=("uncertain", [True]))
    inputs.seed(settings)
    if is_uncertain and z is None:
        raise InputError("Fill in Z, or switch it off.")
    return require_z(z) if is_uncertain else None


def _priors(stock: SummerStock, settings: SettingsForm) -> Priors:
    settings.note(_("A prior says which values were plausible before the surveys were seen."))
    active = _surveys(stock).built().active_priors
    priors = stock.priors.replace(
        **{name: settings.prior(name, PARAMETER_NAMES[name], each) for name, each in active.items()}
    )
    priors.require_plausible()
    if "index_bias" in active and priors.index_bias == Priors.model_fields["index_bias"].default:
        raise InputError("An index is not a number of animals: it needs a prior for its catchability.")
    return priors


def _surveys(stock: SummerStock) -> SurveyTable[SummerStock]:
    def build(rows: list[survey_table.Survey]) -> SummerStock:
        surveys = [
            SummerSurvey(
                year=row["year"], estimate=row["estimate"], cv=require_spread(row), is_index=row["kind"] == "index"
            )
            for row in rows
        ]
        return stock.replace(surveys=[as_given.get(each, each) for each in surveys])

    group, prefix = inputs.start(), f"{stock.id}/"
    as_given = {each.replace(status="as_printed"): each for each in stock.surveys}
    inferred = [(each.year, each.estimate) for each in stock.surveys if each.status == "inferred"]
    return SurveyTable(
        [
            {"year": each.year, "estimate": each.estimate, "cv": each.cv, "used": True}
            | {"kind": "index" if each.is_index else "animals"}
            for each in stock.surveys
        ],
        allowed_years(group.first_year, group.final_year),
        build,
        [Field("kind", _("Kind"), "choice", "animals", {"animals": _("Animals"), "index": _("Index")})],
        row_note=lambda row: _("Model-inferred") if (row["year"], row["estimate"]) in inferred else "",
        prefix=prefix,
    )
