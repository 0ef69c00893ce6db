"""What do warming and lower mortality do to the St. Lawrence beluga's recovery?"""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import controls
from marmam_ui.dashboard.beluga import choices, views
from marmam_ui.i18n import _


def page() -> None:
    assessment = choices.choose_stock()
    shown = {
        "scenario": (_("Try a scenario"), views.explore),
        "goal": (_("What would it take?"), views.what_would_it_take),
        "paper": (_("The paper's scenarios"), views.seven_scenarios),
        "fit": (_("The fit"), views.the_fit),
    }
    labels = {name: label for name, (label, _view) in shown.items()}
    shown[controls.choice("view", _("View"), labels, kind="segments", label_visibility="collapsed")][1](assessment)


navigation.show(page)
