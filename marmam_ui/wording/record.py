"""A stock's record in words: what it holds, whose it is, and what each revision changed."""

from collections.abc import Mapping
from datetime import date, datetime

from babel.dates import format_date, format_time

from marmam_core import catalogue
from marmam_core.advice.objective import Objective
from marmam_core.messages import year_list
from marmam_core.records.library import is_shipped, shipped_data
from marmam_core.records.record import Fitting, Record
from marmam_core.results.models import request_of
from marmam_core.stocks.definition import Stock
from marmam_ui.i18n import _, numbers, say
from marmam_ui.i18n.translation import locale
from marmam_ui.wording.limits import aim_names

MOST_CATCHES_NAMED = 3


def day(when: date) -> str:
    """Write a date in full, in the current language."""
    return format_date(when, "long", locale())


def moment(when: datetime) -> str:
    """Write a date in full with its time of day, in the time zone that it is given in."""
    return _("{date} at {time}", date=day(when), time=format_time(when.time(), "short", locale=locale()))


def stock_label(record: Record) -> str:
    """Return a stock's name, marked if it is a user's own, which may have the same name as a shipped one."""
    return _(record.name) if is_shipped(record.stock_id) else _("{name} (own data)", name=_(record.name))


def contents(record: Record) -> str:
    """Return a phrase that lists what the record adds to the published assessment, or "no changes"."""
    parts = []
    if years := [year for landed in (record.catches | record.hunt_catches).values() for year in landed]:
        parts.append(_("catches for {years}", years=year_list(years)))
    if record.has_own_fit:
        parts.append(_("a fit of its own"))
    if any(each.has_unfitted_edits for each in record.fittings.values()):
        parts.append(_("edits to surveys or priors"))
    if record.recovery_factor:
        parts.append(_("a recovery factor of {factor}", factor=record.recovery_factor))
    if record.rmax:
        parts.append(_("a growth rate of {rmax}", rmax=record.rmax))
    if record.pbr_stocks is not None:
        parts.append(_("a choice of each stock's kind of limit"))
    if record.objective or record.goals:
        parts.append(_("an objective"))
    if record.quotas:
        parts.append(_("adopted quotas"))
    parts += [name for field, name in _book_names().items() if getattr(record.book, field)]
    if record.sharing:
        parts.append(_("a catch shared among communities"))
    if record.rules:
        parts.append(_("a comparison of harvest rules"))
    if count := len(record.pinned):
        parts.append(_("one pinned option") if count == 1 else _("{count} pinned options", count=count))
    return ", ".join(parts) or _("no changes")


def _book_names() -> dict[str, str]:
    return {
        "decisions": _("a decision"),
        "landings": _("landings"),
        "other_deaths": _("other deaths"),
        "observations": _("observations"),
    }


def working_status(record: Record, made: str, is_kept: bool) -> str:
    """Describe a working record, and say if the server keeps it. `made` is its date, already in words."""
    status = _("Working record of {date}, with {contents}.", date=made, contents=contents(record))
    return f"{status} " + _("It is kept under this page's link.") if is_kept else status


def board_status(record: Record, since: str) -> str:
    """Describe the board's record. `since` is the date on which it became the board's, already in words."""
    return _("The board's record of {date}, with {contents}.", date=since, contents=contents(record))


def published_status(board_since: str) -> str:
    """Say that the published assessment is on show, though the board has its own record of that date."""
    return _("This is the published assessment. The board has its own record, of {date}.", date=board_since)


def from_published(stock_id: str) -> str:
    """Return a paper's source line for figures from a shipped stock, whose folder may have gone beyond its paper."""
    if not catalogue.has_papers_figures(stock_id):
        return _("Fitted to this server's own data, which are not those of a published assessment.")
    return _("Worked out by marmam from the published assessment.")


def from_file(name: str) -> str:
    """Return a paper's source line for figures from the saved file of this name."""
    return _("From the saved file {file}, which may not be the board's record.", file=name)


def from_board(since: str) -> str:
    """Return a paper's source line for figures from the board's record of that date."""
    return _("From the board's record of {date}.", date=since)


def from_visitor() -> str:
    """Return a paper's source line for figures from a working record that is not the board's."""
    return _("From someone's working record, not the board's.")


def recent_work(record: Record, made: str) -> str:
    """Say what the viewer's own work on a stock holds. `made` is its date, already in words."""
    return _(
        "Your work of {date} on {stock} has {contents}.",
        date=made,
        stock=stock_label(record),
        contents=contents(record),
    )


def not_kept(reason: str) -> str:
    """Warn that the server does not keep this work, after the sentence that gives the reason."""
    return _(
        "{reason} This work is not kept. The page's link holds its yearly catches, recovery factor, objective and options; all else ends when you reload or close this tab, unless you download the record.",
        reason=reason,
    )


def missing_fit() -> str:
    """Warn that a link was made with someone's own fit, which it does not carry."""
    return _(
        "This link was made with someone's own fit, which it does not carry. The assessment's own fit is shown, so the figures may differ."
    )


def lags(record: Record, fitted: Stock, start: Stock) -> list[str]:
    """Return a warning for each way in which a fit's figures do not follow from all that the record holds.

    Args:
        record: The stock's record.
        fitted: The stock as it was fitted.
        start: The stock of the fit's starting point, which the record's edits apply to.
    """
    found = []
    if record.shipped_data and is_shipped(record.stock_id) and record.shipped_data != shipped_data(record.stock_id):
        found.append(
            _(
                "This server's copy of the published assessment has changed since this record was begun, so figures may differ from those seen then."
            )
        )
    request = request_of(fitted, record)
    if years := request.unfitted_years(fitted, start):
        found.append(
            _(
                "The catches for {years} have changed since the fit, so these figures do not use them. Refit to bring them in.",
                years=year_list(years),
            )
        )
    if years := request.unfitted_deaths(fitted, start):
        text = _(
            "The other deaths of {years} are not in the fit, so these figures do not use them. Refit to bring them in.",
            years=year_list(years),
        )
        found.append(text)
    if record.fitting(fitted).has_unfitted_edits:
        found.append(
            _(
                "Surveys, priors or other inputs have been edited and not yet fitted, so these figures do not use them. Refit to bring them in."
            )
        )
    return found


def change(before: Record, after: Record) -> str:
    """Say what a revision did to the record before it, or "Kept again" if there is nothing to tell."""
    parts = [*_area_changes(before.catches, after.catches), *hunt_changes(before, after)]
    for variant in sorted(before.fittings.keys() | after.fittings.keys()):
        old, new = (each.fittings.get(variant, Fitting()) for each in (before, after))
        if new.start != old.start:
            parts.append(_("Tables and their fit brought in"))
        elif new.fit != old.fit:
            parts.append(_("Refitted"))
        elif new.edits != old.edits:
            parts.append(_("Surveys or priors edited"))
    if after.recovery_factor != before.recovery_factor:
        factor = after.recovery_factor
        parts.append(_("Recovery factor set to {factor}", factor=factor) if factor else _("Recovery factor restored"))
    if after.rmax != before.rmax:
        parts.append(
            _("Growth rate of the PBR set to {rmax}", rmax=after.rmax)
            if after.rmax
            else _("Growth rate of the PBR restored")
        )
    if after.pbr_stocks != before.pbr_stocks:
        parts.append(_("Kind of limit changed"))
    if after.objective != before.objective:
        parts.append(objective_name(after.objective) if after.objective else _("Objective withdrawn"))
    if after.quotas != before.quotas:
        parts.append(_("Quotas adopted") if after.quotas else _("Quotas withdrawn"))
    if after.communities != before.communities:
        parts.append(_("List of communities changed"))
    if after.goals != before.goals:
        parts.append(_("Objectives of countries or stocks changed"))
    if after.sharing != before.sharing:
        parts.append(_("Sharing among communities changed"))
    if after.rules != before.rules:
        parts.append(_("Harvest rules kept") if after.rules else _("Harvest rules taken out"))
    if after.by_community != before.by_community and after.catches == before.catches:
        parts.append(_("Catches by community changed"))
    told = {
        "decisions": _("Decision recorded"),
        "answers": _("The minister's answer recorded"),
        "landings": _("Landings changed"),
        "transfers": _("Tags moved"),
        "other_deaths": _("Other deaths changed"),
        "observations": _("Observations changed"),
    }
    parts += [words for field, words in told.items() if getattr(after.book, field) != getattr(before.book, field)]
    if after.pinned != before.pinned:
        names = ", ".join(say(each.title) for each in after.options)
        parts.append(_("Options: {names}", names=names) if names else _("Options removed"))
    return ". ".join(dict.fromkeys(parts)) or _("Kept again")


def objective_name(objective: Objective) -> str:
    """Return an objective in a line: its aim, its chance, its horizon or target year, and any baseline year."""
    amount = "" if objective.amount is None else f" ({numbers.exact(objective.amount)})"
    values = {"aim": aim_names()[objective.aim] + amount, "chance": numbers.percent(objective.chance)}
    words = _("Objective: {aim}, {chance} over {years} years", years=objective.years, **values)
    if objective.target_year:
        words = _("Objective: {aim}, {chance} by {year}", year=objective.target_year, **values)
    if objective.baseline_year and objective.uses_baseline:
        return _("{objective}, measured from {year}", objective=words, year=objective.baseline_year)
    return words


def hunt_changes(before: Record, after: Record) -> list[str]:
    """Return phrases on the catches by hunt that differ: in detail for one hunt, or one phrase for several."""
    old, new = before.hunt_catches, after.hunt_catches
    changes, hunts = _area_changes(old, new), [hunt for hunt in old | new if old.get(hunt) != new.get(hunt)]
    if len(hunts) > 1:
        years = (
            y for h in hunts for y in old.get(h, {}) | new.get(h, {}) if old.get(h, {}).get(y) != new.get(h, {}).get(y)
        )
        return [_("Catches for {years} entered", years=year_list(years))]
    return [_("{name}: {value}", name=_hunt_name(after, hunts[0]), value=each) for each in changes]


def _hunt_name(record: Record, hunt_id: str) -> str:
    names = catalogue.load_stock(record.stock_id).part_names if is_shipped(record.stock_id) else {}
    return say(names[hunt_id]) if hunt_id in names else hunt_id


def _area_changes(before: dict[str, dict[int, float]], after: dict[str, dict[int, float]]) -> list[str]:
    return [
        each for area in sorted(before | after) for each in catch_changes(before.get(area, {}), after.get(area, {}))
    ]


def catch_changes(before: Mapping[int, float], after: Mapping[int, float], most: int = MOST_CATCHES_NAMED) -> list[str]:
    """Return a phrase for each year whose catch differs, or one for them all if there are more than `most`."""
    changed = [year for year in sorted({*before, *after}) if before.get(year) != after.get(year)]
    if len(changed) > most:
        gone, entered = ([year for year in changed if (year in after) == is_kept] for is_kept in (False, True))
        return [
            *([_("Catches for {years} entered", years=year_list(entered))] if entered else []),
            *([_("Catches for {years} taken out", years=year_list(gone))] if gone else []),
        ]

    def told(year: int) -> str:
        if year not in after:
            return _("Catch of {year} taken out", year=year)
        if year not in before:
            return _("Catch of {year} set to {catch}", year=year, catch=float(after[year]))
        return _(
            "Catch of {year} changed from {old} to {catch}",
            year=year,
            old=float(before[year]),
            catch=float(after[year]),
        )

    return list(map(told, changed))
