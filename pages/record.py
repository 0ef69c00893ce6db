"""What a stock's record holds, how it got there, and the way back to any earlier state."""

import marmam_ui.dashboard.navigation as navigation
from marmam_core.records import home
from marmam_ui.dashboard import elements, history, open_record, saved_files, selection, widgets
from marmam_ui.i18n import _


def page() -> None:
    """Draw the record's history, the viewer's work on other stocks, and the host's controls."""
    elements.text(
        _(
            "Each stock has one record: the catches, surveys, priors, recovery factor and options that you save on any page. Every save is a new revision, and no earlier one is altered."
        )
    )
    stock = selection.choose().fit.stock
    elements.heading(_("History"))
    history.revisions(open_record.shown())

    if others := [each for each in history.recent_work(open_record.shown()) if each.content.subject != stock.info.id]:
        elements.heading(_("Your work on other stocks"))
        history.offer_work(others)
    if home.keeps_work():
        elements.note(_("This browser finds your work again by a cookie. On another device, use its link or its file."))

    with widgets.expander(_("Open a saved assessment")):
        saved_files.open_box()
    with widgets.expander(_("For the host: the board's record")):
        history.host_controls(open_record.shown())


navigation.show(page)
