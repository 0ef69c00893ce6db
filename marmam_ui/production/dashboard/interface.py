"""A surplus-production stock, as the shared pages see it."""

from marmam_core.results.production.result import Result
from marmam_ui.dashboard.interface import Interface
from marmam_ui.i18n import N_
from marmam_ui.production.dashboard import catches, editor, links, overview, own_steps
from marmam_ui.production.wording.card import glance

INTERFACE = Interface[Result](
    glance, overview, "harvest", N_("Try a catch"), editor, links, enter_catches=catches.edit, update=own_steps.show
)
