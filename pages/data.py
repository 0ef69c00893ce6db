"""From the viewer's own spreadsheet to a fitted stock, and saving it."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements, form_bar, interface, saved_files, updating, widgets
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import own_steps


def page() -> None:
    elements.text(
        _(
            "Add this year's figures to a stock, or bring a stock of your own. Others see your data only if you send them a link."
        )
    )
    with widgets.expander(_("Open a saved assessment")):
        saved_files.open_box()
    form_bar.show()

    base = updating.choose_base(FormDraft())
    if base and (update := interface.of(base.info.model).update):
        update(base)
    else:
        own_steps.show(None)


navigation.show(page, has_own_progress=True)
