"""What do warming and lower mortality do to the St. Lawrence beluga's recovery?"""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.beluga.dashboard import choices, fit_view, views
from marmam_ui.dashboard import controls
from marmam_ui.i18n import _


def page() -> None:
    """Draw one of the beluga's four views: a scenario, what a goal would take, the paper's scenarios, or the fit."""
    stock = choices.choose_stock()
    shown = {
        "scenario": (_("Try it"), views.explore),
        "goal": (_("What would it take?"), views.what_would_it_take),
        "paper": (_("Paper"), views.seven_scenarios),
        "fit": (_("Model"), fit_view.the_fit),
    }
    labels = {name: label for name, (label, _view) in shown.items()}
    # One row, which scrolls if it must: a second would push the main control off a phone's screen.
    chosen = controls.choice("view", _("View"), labels, kind="segments", label_visibility="collapsed", wrap=False)
    shown[chosen][1](stock)


navigation.show(page)
