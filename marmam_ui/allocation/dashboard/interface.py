"""Stocks that share their hunts, as the shared pages see them."""

from marmam_core.advice.pbr import CatchLimit
from marmam_core.results.allocation import Result
from marmam_core.stocks.assessment import Advice
from marmam_ui.allocation.dashboard import editor, links, overview
from marmam_ui.allocation.wording.card import glance
from marmam_ui.allocation.wording.stocks import advice_sentence, assumed_sentence
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.interface import Interface
from marmam_ui.i18n import _


def _answer_limit(result: Result, advice: Advice, limit: CatchLimit) -> None:
    """Draw DFO's own figure first, and ours only as what the recovery factor would give, since we assumed it."""
    elements.answer(f"{advice_sentence(result, advice.id)} {assumed_sentence(advice.year, limit)}".strip())
    elements.warning(_(advice.note))


INTERFACE = Interface[Result](
    glance,
    overview,
    ("quotas", "season", "refit"),
    editor,
    links,
    answer_limit=_answer_limit,
)
