"""Choosing the season that advice is for."""

from marmam_core.advice.objective import MAX_HORIZON
from marmam_core.records.library import is_shipped
from marmam_core.seasons import today
from marmam_core.stocks.assessment import Assessment
from marmam_ui.dashboard import open_record, view, widgets
from marmam_ui.i18n import _

SEASONS_AHEAD = 5


def choose(outlook: Assessment) -> None:
    """Draw the season's picker and, for a shipped stock, a button to the published years or the coming season."""
    ahead, shown = _pick(outlook), open_record.shown()
    if is_shipped(outlook.stock.info.id):
        if outlook.is_carried or shown.revision or shown.is_from_link:
            widgets.button(_("Show as published"), "published", open_record.open_published, icon=":material/article:")
        elif ahead:
            widgets.button(_("Show the coming season"), "coming", _show_coming, icon=":material/event:")


def _show_coming() -> None:
    view.keep("season", None)


def _pick(outlook: Assessment) -> list[int]:
    """Draw the season's picker, and return the seasons ahead that it offers."""
    first = outlook.stock.final_year
    ahead = [
        year for year in range(today().year, today().year + SEASONS_AHEAD + 1) if first < year <= first + MAX_HORIZON
    ]
    labels = {year: str(year) for year in sorted({first, *ahead, outlook.year})}
    if first < today().year:
        labels[first] = _("{year} (as assessed)", year=first)

    def store(year: int) -> None:
        view.keep("now", None)
        view.keep("season", open_record.PUBLISHED if year == first < today().year else year)

    widgets.choice("season", _("Season"), outlook.year, store, labels, width=110 if outlook.year > first else 200)
    return ahead
