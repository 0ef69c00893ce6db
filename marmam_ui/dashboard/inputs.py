"""What every model's part of the page “Data and refit” shares: the edits that the record keeps for the variant on show."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from marmam_core.api.general import DEFAULT_SEED, MAX_SEED
from marmam_core.records.record import Entry
from marmam_ui.dashboard import open_record, settings
from marmam_ui.dashboard.form import Form
from marmam_ui.dashboard.settings import SettingsForm
from marmam_ui.i18n import _


def start() -> Any:
    """Return the stock that the edits apply to."""
    return open_record.shown().starting_point.stock


def edits(prefix: str = "") -> dict[str, Entry]:
    """Return the record's edits whose names begin with `prefix`, by their names without it."""
    every = open_record.shown().record.fitting(start()).edits
    return {name.removeprefix(prefix): entry for name, entry in every.items() if name.startswith(prefix)}


def keep(changes: Mapping[str, Entry], dropped: Iterable[str] = (), prefix: str = "") -> None:
    """Make a revision with some edits set, and others taken out."""
    named = {prefix + name: entry for name, entry in changes.items()}
    open_record.edit(lambda record: record.with_edits(start(), named, [prefix + name for name in dropped]))


def key(name: str) -> str:
    """Return the name of a form about the stock and variant on show."""
    stock = start()
    return f"{stock.info.id}/{stock.variant or ''}/{name}"


def settings_form(title: str, apply: Callable[[SettingsForm], object], prefix: str = "") -> Form:
    """Return the form of the settings that `apply` lists. They are kept among the record's edits, under `prefix`."""

    def store(changes: Mapping[str, Entry], dropped: Iterable[str]) -> None:
        keep(changes, dropped, prefix)

    return replace(
        settings.form(key(f"{prefix}settings"), title, edits(prefix), apply, store), subject=_(start().info.name)
    )


def seed(listed: SettingsForm) -> int:
    """Add the box for the fit's random seed to the settings, and return the seed."""
    return min(max(listed.whole("seed", _("Random seed"), DEFAULT_SEED, "count", low=0, high=MAX_SEED), 0), MAX_SEED)
