"""The recovery factor of the stock on show, which is tried in the address until the viewer keeps it."""

from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_ui.dashboard import controls, open_record, view, widgets
from marmam_ui.i18n import _, numbers

STEPS = controls.steps(*RECOVERY_FACTOR_RANGE, 0.05)


def choose() -> float:
    """Draw the slider of the recovery factor, and return the factor on show."""
    shown = open_record.shown()
    usual = float(shown.fit.advice()[-1].limit.recovery_factor)

    def store(factor: float) -> None:
        view.keep("recovery_factor", None if factor == (shown.without_trials.recovery_factor or usual) else factor)

    factor = shown.record.recovery_factor or usual
    widgets.scale("recovery_factor", _("Recovery factor"), factor, store, [*STEPS, usual], numbers.exact)
    return factor


def meaning() -> str:
    """Return the sentence that explains the recovery factor."""
    return _("The recovery factor is a policy choice, from 0.1 for an endangered stock to 1 for a secure one.")
