"""The terms, and how the models work, in plain words; and whose the data are."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements, menu, widgets
from marmam_ui.i18n import _
from marmam_ui.wording.credits import credits_by_kind, introduction, terms_sentence
from marmam_ui.wording.glossary import glossary, how_the_models_work


def page() -> None:
    """Draw the glossary, how each model works, and the credits."""
    elements.text(
        _("marmam makes published stock assessments live, so that a board can ask its own questions of them.")
    )
    menu.link("evidence", _("Evidence: our figures against the papers'"))
    elements.heading(_("Glossary"))
    elements.table(glossary())
    elements.heading(_("How the models work"))
    for title, explanation in how_the_models_work():
        elements.subheading(title)
        elements.text(explanation)
    if box := widgets.folded(_("Credits and terms of the data"), key="credits"):
        with box:
            show_credits()


def show_credits() -> None:
    """Draw each data set's source and terms, under the heading of its kind."""
    elements.text(introduction())
    for kind, found in credits_by_kind().items():
        elements.subheading(kind)
        for credit in found:
            elements.entry(credit.subject, f"{credit.source} {terms_sentence(credit)}")


navigation.show(page)
