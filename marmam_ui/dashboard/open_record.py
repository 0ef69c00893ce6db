"""The record that the address names: `stock` and `rev`. Pages read it here, and every save makes a new revision."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from marmam_core import catalogue
from marmam_core.advice.objective import MAX_HORIZON
from marmam_core.advice.season import usual_season
from marmam_core.messages import InputError, Message
from marmam_core.records.library import empty_record, is_kept, is_shipped, shipped_data
from marmam_core.records.record import Record, Revision
from marmam_core.results.models import advise, request_in
from marmam_core.seasons import coming_season
from marmam_core.stocks.assessment import Assessment
from marmam_ui.dashboard import interface, links, listings, tab, view
from marmam_ui.i18n import _

PUBLISHED = "published"
# What social networks and mailers add to a link.
TRACKING = re.compile(r"\w*clid|utm_\w+|mc_[ce]id|igshid")
# Choices that belong to no stock.
COMMON = ("lang", "draft")


class MissingRevision(InputError):
    """The address names work that is not here. Any other figures under it would mislead."""

    def __init__(self) -> None:
        message = Message(
            "This link names work that is not on this server. It may have been cut short, or the host may have removed the work. If you have its saved file, open that on the page “A new stock”."
        )
        super().__init__(message.template)


@dataclass(frozen=True)
class Shown:
    """The record, variant and season that are on show.

    `revision` is None for the published assessment. The address may spell out changes to either.
    """

    record: Record
    revision: Revision | None
    variant: str | None
    is_from_link: bool = False
    # A year, or PUBLISHED for the last fitted one. Empty for the coming season.
    season: str = ""

    @property
    def revision_id(self) -> str | None:
        """The revision's id, or None for the published assessment."""
        return self.revision.id if self.revision else None

    @property
    def without_trials(self) -> Record:
        """The record, with its own terms of the PBR in place of any that the address is trying."""
        kept = self.revision and self.revision.record
        return self.record.replace(**{name: getattr(kept, name, None) for name in links.TERMS})

    @property
    def request(self) -> Any:
        """What the record spells for the season, about the stock alone. A page adds its own question."""
        request = request_in(tab.library(), self.record, self.variant)
        return replace(request, season=self._year() if has_season(self.record) else None, asks_for_catch=False)

    @property
    def result(self) -> Any:
        """The model's own result of `request`."""
        return advise(self.fit, self.request)

    def _year(self) -> int:
        first = self.fit.stock.final_year
        named = {"": usual_season(first), PUBLISHED: first}
        year = max(named[self.season] if self.season in named else int(self.season), first)
        return year if year <= first + MAX_HORIZON else first

    @property
    def fit(self) -> Assessment:
        """The record's fit of the variant on show, without the record's recovery factor and growth rate."""
        return tab.library().fit(self.record, self.variant)

    @property
    def starting_point(self) -> Assessment:
        """The fit whose stock the record's edits apply to."""
        return tab.library().starting_point(self.record, self.variant)


def result() -> Any:
    """Return the result that the address spells for the stock on show, before any page adds its own question."""
    found = shown()
    request = found.request
    for name in request.numbers.keys() - links.TERMS.keys():
        request = view.read(name, partial(_with_number, request, name), request)
    own = interface.of(found.record.model).links
    return advise(found.fit, own.read(request, found.fit.stock) if own else request)


def _with_number(request: Any, name: str, text: str) -> Any:
    return replace(request, **{name: float(text)})


def read_address() -> None:
    """Tidy an address that the viewer has just opened: drop trackers, and fill in what an older link implies.

    A link that makes choices and names no revision is about the published assessment, whatever the board keeps.
    """
    for name in list(filter(TRACKING.fullmatch, view.choices())):
        view.keep(name, None)
    if not view.has("rev") and view.choices().keys() - {"stock", "season", *COMMON}:
        view.keep("rev", PUBLISHED)
        if not view.has("season") and view.choices().get("now") != "1":
            view.keep("season", PUBLISHED)
    elif view.has("rev") and not view.has("season") and _is_late_to_seasons(view.choices().get("stock", "")):
        view.keep("season", PUBLISHED)


def _is_late_to_seasons(stock_id: str) -> bool:
    own = interface.of(catalogue.stock_info(stock_id).model).links if is_shipped(stock_id) else None
    return bool(own and own.CAME_LATE_TO_SEASONS)


def has_season(record: Record) -> bool:
    """Return whether the record's model gives advice season by season, as for a hunted stock."""
    return catalogue.stock_class(record.model).has_season


def shown() -> Shown:
    """Return what the address puts on show, and complete the address so that it names the stock and the revision."""
    read = tab.current().read
    if (key := ("shown", *view.choices().items())) not in read:
        found = _resolve()
        key = ("shown", *view.choices().items())
        read[key] = found
    known: Shown = read[key]
    return known


def as_visitors_start(stock_id: str) -> Shown:
    """Return the board's record if there is one, else the published assessment, else the viewer's own stock."""
    if board := listings.board().get(stock_id):
        return Shown(board.revision.record, board.revision, None)
    if not is_shipped(stock_id) and (own := listings.latest().get(stock_id)):
        return Shown(own.record, own, None)
    return Shown(empty_record(catalogue.stock_info(stock_id)), None, None)


def edit(change: Callable[[Record], Record]) -> None:
    """Make a revision of the record on show, if the change makes a difference."""
    before = shown()
    if (record := change(before.without_trials)) != before.without_trials:
        keep(record, before.revision_id)


def keep_trials() -> None:
    """Put what the address spells out into the record."""
    before = shown()
    links.forget_terms()
    keep(before.record, before.revision_id)


def drop_trials() -> None:
    """Take what the address lays over the record out of it, without keeping any of it."""
    links.forget(shown().record)
    links.forget_terms()


def leave_past_season() -> None:
    """Show the coming season in place of the published years, as after entering catches."""
    if view.choices().get("season") == PUBLISHED:
        view.keep("season", None)


def keep(record: Record, parent: str | None, files: Iterable[bytes] = ()) -> None:
    """Make a revision, and go to it."""
    open_revision(tab.library().add(stamped(record), parent, files))


def stamped(record: Record) -> Record:
    """Return the record with the fingerprint of the shipped data that it began from, adding today's if it has none."""
    return record.replace(shipped_data=record.shipped_data or shipped_data(record.stock_id))


def open_revision(revision: Revision) -> None:
    """Go to a revision, and to its stock. What is on trial stays on trial."""
    change_stock(revision.content.subject)
    _name(revision.record, revision.id)


def open_published() -> None:
    """Go to the stock's published assessment, in its own years and with nothing on trial."""
    links.forget_trials(record := shown().record)
    _name(record, PUBLISHED)
    if has_season(record):
        view.keep("now", None)
        view.keep("season", PUBLISHED)


def take_up(revision: Revision) -> None:
    """Go to a revision as it was kept: with nothing on trial, and for the coming season."""
    go_back_to(revision)
    leave_past_season()


def go_back_to(revision: Revision) -> None:
    """Go to a revision with nothing on trial, without changing the season that was chosen for its stock."""
    change_stock(revision.content.subject)
    links.forget_trials(revision.record)
    open_revision(revision)


def start_again() -> None:
    """Forget every choice but the language, and where the viewer had left this stock."""
    tab.current().left.pop(view.choices().get("stock", ""), None)
    tab.current().choices = {"lang": view.choices()["lang"]}


def change_stock(stock_id: str | None) -> None:
    """Go to a stock, or with None to no stock, noting the choices of the one that is left."""
    remember_place()
    tab.current().choices = address_of(stock_id)


def change_page(is_home: bool) -> None:
    """Follow the menu. The home page's address names no revision or season, so that a bookmark of it stays current."""
    here, stock_id = tab.current(), view.choices().get("stock")
    if is_home:
        remember_place()
        here.choices = {name: text for name, text in here.choices.items() if name in (*COMMON, "stock")}
    elif stock_id and not view.has("rev"):
        here.choices = address_of(stock_id)


def address_of(stock_id: str | None) -> dict[str, str]:
    """Return the address's parameters for going to a stock.

    Each stock has choices of its own, and the viewer finds them again on returning to it.
    """
    here = tab.current()
    if here.choices.get("stock") == stock_id and view.has("rev"):
        return here.choices
    address = {name: text for name, text in here.choices.items() if name in COMMON}
    if not stock_id or stock_id in here.left:
        return address | here.left.get(stock_id or "", {})
    address["stock"] = stock_id
    own = listings.in_progress(stock_id) if is_shipped(stock_id) else listings.latest().get(stock_id)
    if own:
        address["rev"] = own.id
        if _is_late_to_seasons(stock_id):  # without one, `read_address` would take the link for an old one
            address["season"] = str(coming_season())
    return address


def remember_place() -> None:
    """Note the choices for the stock on show, so that `address_of` can bring them back."""
    here = tab.current()
    if (stock_id := here.choices.get("stock")) and view.has("rev"):
        here.left[stock_id] = {name: text for name, text in here.choices.items() if name not in COMMON}


def _name(record: Record, revision_id: str) -> None:
    links.forget(record)
    view.keep("rev", revision_id)
    tab.current().read.clear()


def _resolve() -> Shown:
    revision = _named_revision()
    if revision is None:
        stock_id = _named_stock()
        if not view.has("rev") and (board := listings.board().get(stock_id)):
            revision = board.revision
    record = revision.record if revision else listings.shipped()[stock_id]
    if not (is_shipped(record.stock_id) or record.has_own_fit):
        raise MissingRevision
    view.keep("stock", record.stock_id)
    view.keep("rev", revision.id if revision else PUBLISHED)
    variants = catalogue.stock_info(record.stock_id).variants if is_shipped(record.stock_id) else ()
    variant = view.read("variant", view.one_of([each.id for each in variants]), None)
    stock = tab.library().fit(record, variant).stock
    if revision and not is_kept(revision.id):
        links.spell(record, stock)
        linked = links.with_terms(record, stock)
    else:
        linked = links.with_terms(links.laid_over(record, stock), stock)
    return Shown(linked, revision, variant, linked != record, _season(record, variant))


def _season(record: Record, variant: str | None) -> str:
    if not has_season(record):
        return ""
    if (own := interface.of(record.model).links) and (year := own.unnamed_season()):
        return str(year)
    latest = max(tab.library().fit(record, variant).stock.final_year + MAX_HORIZON, coming_season())
    view.keep("season", view.read("season", partial(_parse_season, latest), str(coming_season())))
    return view.choices()["season"]


def _parse_season(latest: int, text: str) -> str:
    if text != PUBLISHED and not (re.fullmatch("[0-9]{4}", text) and int(text) <= latest):
        raise ValueError(text)
    return text


def _named_revision() -> Revision | None:
    if (name := view.choices().get("rev", PUBLISHED)) == PUBLISHED:
        return None
    found = tab.library().open(name)
    if found is None and not is_kept(name):  # the address spells out what it can of such work
        return None
    if found is None or not isinstance(found.content, Record):
        raise MissingRevision
    if view.choices().get("stock", found.content.stock_id) != found.content.stock_id:
        view.ignore("rev")
        return None
    return found


def _named_stock() -> str:
    if not (known := list(listings.shipped())):
        raise InputError("The data folder holds no stocks.")
    linked = view.choices().get("stock", "")
    if linked in listings.board() and linked not in known:
        view.keep("rev", None)
        return linked
    if linked.startswith("own-") and linked not in known:
        notice = _(
            "This link is to someone's own stock, which it does not carry. Open its saved file on the page “A new stock”."
        )
        tab.tell("warning", notice)
        start_again()
    return view.read("stock", view.one_of(known), known[0])
