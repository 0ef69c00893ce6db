"""A surplus-production stock on the page “Data and refit”."""

from marmam_core.production.stock import ProductionStock
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import elements, form, inputs, open_record, widgets
from marmam_ui.dashboard.settings import SettingsForm
from marmam_ui.i18n import _
from marmam_ui.production.charts.history import refit_chart
from marmam_ui.production.dashboard import catches, hunts, setup, surveys
from marmam_ui.production.dashboard.scenario import offer_fitted_rmax
from marmam_ui.production.wording import harvest as wording
from marmam_ui.wording.change import change_sentence


def edit() -> None:
    """Draw the forms of the catches, the surveys, the priors and the mixed hunts."""
    names = _("Catches"), _("Surveys"), _("Priors"), _("Mixed hunts")
    catches_tab, surveys_tab, priors_tab, hunts_tab = widgets.tabs(*names, key="inputs")
    with catches_tab:
        catches.edit()
    with surveys_tab:
        surveys.edit()
    with priors_tab:
        form.show(lambda: inputs.settings_form(_("Priors"), _set_up))
    with hunts_tab:
        hunts.edit()


def edited() -> ProductionStock:
    """Return the stock with the record's catches, surveys, priors and hunts, ready to fit."""
    stock = _set_up(settings := SettingsForm(inputs.edits()))
    settings.raise_problems()
    return stock.for_refit(open_record.shown().request.other_deaths)


def compare(earlier: Result, own: Result) -> None:
    """Draw the TALC and the abundance in the viewer's own fit against the fit that it replaced."""
    change = own.changes_from(earlier)[""]
    elements.answer(change_sentence(change, _("The total allowable landed catch (TALC)")))
    elements.basis(own.outlook, wording.scope(own.fit.stock))
    elements.age_and_warnings(own)
    offer_fitted_rmax(own)
    elements.table(wording.refit_table(earlier, own))
    elements.chart(refit_chart(earlier.fit, own.fit), "refit", own.outlook)


def _set_up(settings: SettingsForm) -> ProductionStock:
    stock = surveys.table().built()
    settings.note(_("A prior says which values were plausible before the surveys were seen."))
    stock = setup.adjust(settings, setup.ask(settings, stock, max(inputs.start().landed_by_year)))
    inputs.seed(settings)
    return stock
