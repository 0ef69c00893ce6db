"""A viability stock in detail."""

from marmam_core.results.viability import Result
from marmam_ui.dashboard import briefing, elements, menu, widgets
from marmam_ui.i18n import _
from marmam_ui.viability.charts.outcome import trajectory_caption, trajectory_chart
from marmam_ui.viability.wording import method
from marmam_ui.viability.wording import outcome as wording


def headline(result: Result) -> None:
    """Draw the chance of extinction under each reading with the other leading figures, and why there may be two."""
    elements.figures(wording.headline(result))
    elements.note(method.readings_summary(result.fit.stock))


def details(result: Result) -> None:
    """Draw the briefing's buttons, the risk against criterion E, the trajectories, the method and the parameters."""
    assessment, outcome = result.fit, result.outcome
    briefing.buttons(result)
    menu.link("viability", _("Try other assumptions"))
    elements.text(wording.extinction_sentence(outcome), wording.criterion_sentence(outcome))
    elements.note(wording.assumptions(outcome), method.limits())
    elements.chart(trajectory_chart(outcome), "trajectories", assessment)
    elements.note(trajectory_caption(outcome))
    if box := widgets.folded(_("Method and parameters")):
        with box:
            elements.bullets(method.method(outcome))
            elements.table(method.parameter_table(outcome))
