"""How many tags are left, who is near or over, and what else the year has brought."""

from typing import Any

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.catalogue import stock_class
from marmam_core.records.closing import closed_catches, ledger_of
from marmam_core.results.hunted import HuntedResult
from marmam_core.seasons import today
from marmam_ui.briefing import papers
from marmam_ui.briefing.content import Lead, Picture
from marmam_ui.charts.tags import tags_chart
from marmam_ui.dashboard import (
    briefing,
    elements,
    form,
    interface,
    listings,
    menu,
    open_record,
    selection,
    view,
    widgets,
)
from marmam_ui.dashboard.management import closing, deciding, happenings, landings
from marmam_ui.i18n import _
from marmam_ui.wording import decision, tags


def page() -> None:
    """Draw a season's tags, and the forms for landings, moves, other deaths, observations and closing."""
    result = selection.choose(lambda model: stock_class(model).has_season, picks_season=False)
    shown = open_record.shown()
    book, names = shown.record.book, [_("Other deaths"), _("Hunters have seen")]
    with st.container(gap="xsmall"):
        year = show_tags(result) if book.standing else None
        if year is None:
            elements.answer(_("No decision is recorded for this stock, so it has no tags to count."))
            menu.link(
                next(
                    each
                    for each in interface.of(shown.record.model).pages_of(result.fit.stock)
                    if each in menu.DECIDING
                ),
                _("Record a decision"),
            )
    if year is None:
        deaths, seen = widgets.tabs(*names, key="undecided")
    else:
        landed, moved, deaths, seen, end = widgets.tabs(
            _("Landings"), _("Move tags"), *names, _("Close and report"), key="season"
        )
        is_open = year not in closed_catches(result.fit.stock, shown.record)
        for place, draw in ((landed, landings.edit), (moved, landings.move_tags)):
            with place:
                draw(year) if is_open else elements.text(_("The season of {year} is closed.", year=year))
        with end:
            closing.show(result, year)
    with deaths:
        form.show(happenings.deaths_form)
    with seen:
        form.show(happenings.new_observation_form)
        briefing.draw(papers.observations(book, year))
        if book.observations and (box := widgets.folded(_("Correct or withdraw observations"), key="observations")):
            with box:
                form.show(happenings.observations_form)
    if shown.revision:
        deciding.offer_putting_in_force(shown)


def show_tags(result: HuntedResult[Any, Any]) -> int:
    """Draw the chosen season's tags, and return its year. It is by default this year, or the nearest that is decided."""
    record, stock = open_record.shown().record, result.fit.stock
    standing, board = record.book.standing, listings.boards_book(record.stock_id)
    nearest = min(standing, key=lambda each: (abs(each - today().year), -each))
    year = view.read("year", lambda text: int(view.one_of(list(map(str, standing)))(text)), nearest)
    if len(standing) > 1:
        options = {each: str(each) for each in reversed(standing)}
        widgets.choice("year", _("Season"), year, lambda chosen: view.keep("year", chosen), options, width=120)
    entries, is_open, own = ledger_of(stock, record), year not in closed_catches(stock, record), standing[year]
    season = [each for each in entries if each.season == year]
    limit = _("The limit in force is {limit}.", limit=float(own.limit))
    if not (board and board.standing.get(year) == own):
        limit = _("The limit of {limit} is not in force: it is not in the board's record.", limit=float(own.limit))
    chart = tags_chart(stock, season)
    words, picture = st.columns(2, gap="medium")
    with words, st.container(gap="xsmall"):
        briefing.draw([Lead(tags.left_figure(season, year, is_open), [tags.from_stock_sentence(own, season)])])
        alerts = tags.alerts(stock, entries, year, own.pays_back, is_open)
        elements.cautions([*tags.from_stock_alerts(own, season, is_open), *alerts])
        elements.note(limit, decision.rules_sentence(own))
        elements.table(chart.data)
        elements.download(chart.data, f"tags-{year}", None, _("Download the tags (CSV)"))
    with picture:
        briefing.draw([Picture(chart)], "tags")
    return year


navigation.show(page)
