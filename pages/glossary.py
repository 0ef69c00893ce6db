"""The terms, and how the models work, in plain words."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements
from marmam_ui.i18n import _
from marmam_ui.wording.glossary import glossary, how_the_models_work


def page() -> None:
    elements.table(glossary())
    elements.heading(_("How the models work"))
    for title, explanation in how_the_models_work():
        elements.subheading(title)
        elements.text(explanation)


navigation.show(page)
