"""Today's date, and the hunting season that advice is for."""

import os
from datetime import date
from numbers import Real

from marmam_core.messages import InputError, Message

FIRST_MONTH_OF_PLANNING = 10
# NOAA's guidelines (GAMMS 2023) stop taking a survey's Nmin as it stands from its ninth year.
OLD_SURVEY_YEARS = 9


def today() -> date:
    """Return today's date. MARMAM_TODAY, such as 2026-12-21, fixes it for a test or a rehearsal."""
    if not (fixed := os.environ.get("MARMAM_TODAY")):
        return date.today()
    try:
        return date.fromisoformat(fixed)
    except ValueError:
        raise InputError(
            "{name} must be a date, such as 2026-12-21, not {text}.", name="MARMAM_TODAY", text=fixed
        ) from None


def coming_season() -> int:
    """Return the year that advice is now for: this year, or next year from October."""
    return today().year + (today().month >= FIRST_MONTH_OF_PLANNING)


def require_calendar_year(year: float, quantity: Message) -> None:
    """Refuse a year that is not a whole number of four digits. The refusal names `quantity`."""
    if not (isinstance(year, Real) and 1000 <= year <= 9999 and year == int(year)):
        raise InputError("{quantity} must be a year, such as 2019, not {value}.", quantity=quantity, value=str(year))
