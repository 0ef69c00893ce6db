"""A surplus-production stock, as the shared pages see it."""

from marmam_core.results.production.result import Result
from marmam_ui.dashboard.interface import Interface
from marmam_ui.production.dashboard import editor, links, overview
from marmam_ui.production.wording.card import glance

INTERFACE = Interface[Result](
    glance, overview, ("harvest", "risk", "compare", "season", "refit", "trust", "runs", "ahead"), editor, links
)
