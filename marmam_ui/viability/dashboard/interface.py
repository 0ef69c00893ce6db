"""A viability stock, as the shared pages see it."""

from marmam_core.results.viability import Result
from marmam_ui.dashboard.interface import Interface
from marmam_ui.viability.dashboard import overview
from marmam_ui.viability.wording.card import glance

INTERFACE = Interface[Result](glance, overview, ("viability",))
