"""The beluga, as the shared pages see it."""

from marmam_core.results.beluga import Result
from marmam_ui.beluga.dashboard import editor, overview
from marmam_ui.beluga.wording.card import glance
from marmam_ui.dashboard.interface import Interface

INTERFACE = Interface[Result](glance, overview, ("beluga", "refit"), editor)
