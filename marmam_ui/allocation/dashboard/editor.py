"""Editing the surveys and priors of shared stocks, and comparing a refit with the fit that it replaced."""

from marmam_core.allocation.parts import PARAMETER_NAMES, SummerStock, Survey
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError, Message, about
from marmam_core.results.allocation import Result, assumed_catches
from marmam_ui.allocation.charts.stocks import refit_chart
from marmam_ui.allocation.dashboard import board, catches
from marmam_ui.allocation.dashboard.overview import choose_summer_stock, chosen_summer_stock
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.allocation.wording import stocks as wording
from marmam_ui.dashboard import elements, widgets, work
from marmam_ui.dashboard.drafts import RecordDraft
from marmam_ui.dashboard.prior_editor import edit_prior, read_prior
from marmam_ui.dashboard.survey_editor import Boxes, SurveyList, allowed_years
from marmam_ui.i18n import _, say


def edit(group: AllocationStock) -> AllocationStock:
    """One summer stock is shown at a time. The edits of the others count all the same."""
    draft = RecordDraft(group)
    shown = group.stocks[choose_summer_stock(group)]
    elements.note(_("Your edits to the other summer stocks are kept, and all are fitted together."), _(shown.note))
    _draw_stock(group, shown)
    with widgets.expander(catches.title()):
        catches.edit()
        elements.note(
            _("The fit uses the catches up to its last survey. The scenarios carry it on through later ones.")
        )
    z = None
    if draft.toggle("uncertain", _("Make probable presence and absence uncertain"), group.z is not None):
        z = draft.number("z", _("Z (larger is surer)"), group.z or 10_000)
        if z is None:
            raise InputError("Fill in Z, or switch it off.")
    stocks = [_read_stock(group, each) for each in group.stocks]
    last_year = max(group.final_year, *(survey.year for each in stocks for survey in each.surveys))
    group = group.with_catches(work.shown().record.hunt_catches, last_year).replace(stocks=stocks, z=z)
    elements.warning(" ".join(say(each.message) for each in assumed_catches(group)))
    return group


def compare(earlier: Result, result: Result) -> None:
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


def _draw_stock(group: AllocationStock, stock: SummerStock) -> None:
    draft = RecordDraft(group, f"{stock.id}/")
    surveys_tab, priors_tab = widgets.tabs(_("Surveys"), _("Priors"))
    with surveys_tab:
        _surveys(group, stock).edit(draft)
    with priors_tab:
        elements.note(_("A prior says which values were plausible before the surveys were seen."))
        for name, prior in stock.active_priors.items():
            edit_prior(draft, name, PARAMETER_NAMES[name], prior)


def _read_stock(group: AllocationStock, stock: SummerStock) -> SummerStock:
    draft = RecordDraft(group, f"{stock.id}/")
    if draft.is_empty:
        return stock
    surveys = _surveys(group, stock).read(draft)
    priors = {
        name: read_prior(draft, name, PARAMETER_NAMES[name], prior) for name, prior in stock.active_priors.items()
    }
    try:
        draft.raise_problems()
        edited = stock.replace(surveys=surveys, priors=stock.priors.replace(**priors))
        edited.priors.require_plausible()
    except InputError as problem:
        raise InputError.of(about(Message(stock.name), problem.message)) from None
    return edited


def _surveys(group: AllocationStock, stock: SummerStock) -> SurveyList[Survey]:
    def show(survey: Survey) -> Boxes:
        label, note = _("Index") if survey.is_index else _("Animals"), _("Model-inferred")
        return Boxes(survey.year, survey.estimate, survey.cv, label, note if survey.status == "inferred" else "")

    def build(given: Survey | None, year: int, estimate: float, cv: float) -> Survey:
        if given:
            return given.replace(year=year, estimate=estimate, cv=cv)
        return Survey(year=year, estimate=estimate, cv=cv)

    years = allowed_years(group.first_year, group.final_year)
    return SurveyList(stock.surveys, years, show, build)
