"""From the viewer's own spreadsheet to a fitted stock."""

from functools import partial

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import drafts, elements, menu, saved_files, tab, uploads, widgets
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import own_steps


def page() -> None:
    """Draw the ways to bring a stock of one's own: a saved file, or the steps from tables to a fit."""
    elements.text(_("Bring a stock of your own. Others see your data only if you send them a link."))
    menu.link(menu.INPUTS, _("Add this year's figures to a stock that is here already"))
    with widgets.expander(_("Open a saved assessment")):
        saved_files.open_box()
    uploads.show_draft()
    offer_other_files()
    own_steps.show()


def offer_other_files() -> None:
    """Draw a download button for each of the draft's files that is not for a new stock.

    A draft of an earlier release may hold files that were to update a stock, which is now done elsewhere.
    """
    for name, file in drafts.shown()[0].attachments.items():
        if "-new/" not in name:
            shown = file.name or f"{name.partition('-')[0]}.csv"
            label = _("Download {file}, which you brought here to update a stock", file=shown)
            widgets.download(label, partial(tab.library().file, file.id), shown, saved_files.BINARY, name)


navigation.show(page, has_own_progress=True)
