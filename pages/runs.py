"""A record's fits side by side, their harvest options, and the study file that gives them again."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import controls, elements, menu
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import runs, scenario
from marmam_ui.production.study.pictures import runs_chart
from marmam_ui.production.wording import harvest
from marmam_ui.production.wording import study as words
from marmam_ui.wording.assessment import chosen_assumptions
from marmam_ui.wording.plain import joined


def page() -> None:
    """Draw the table and chart of the record's fits, and then one fit's priors and harvest options."""
    shown = scenario.choose_stock()
    study, results = runs.choose(shown)
    for failure in words.failures(study):
        elements.error(failure)
    elements.table(words.runs_table(study))
    alike = _("Every fit is given the same season, later catches and recovery factor, so that only the fits differ.")
    elements.basis(shown.outlook, alike if len(results) > 1 else "", harvest.scope(shown.fit.stock))
    elements.age_and_warnings(shown)
    if len(results) == 1:
        menu.link(menu.INPUTS, _("Refit with other data or priors, to compare"))
    runs.offer_file(study, results)
    elements.note(_("“marmam study” turns that file into tables, charts, draws and a Word document."))
    if not study.results:
        return
    elements.chart(runs_chart(study), "runs")
    elements.heading(_("Priors and harvest options"))
    names = dict(zip(map(str, range(1, len(study.results) + 1)), study.results, strict=True))
    run = names[controls.choice("run", _("Fit"), names, width=420)]
    one = study.only(run)
    elements.table(words.parameters_table(one, run))
    with elements.waiting(_("Harvest options")):
        table = words.options_table(one, run)
    elements.text(joined(words.options_note(one, run), chosen_assumptions(results[run])))
    elements.table(table)
    elements.download(table, "harvest-options", results[run].outlook, _("Download the table (CSV)"))


navigation.show(page)
