"""What a command's STOCK names: a fit, and the record that a saved file may hold with it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from marmam_core.messages import InputError, year_list
from marmam_core.records.library import Library
from marmam_core.records.record import Record
from marmam_core.results.models import advise
from marmam_core.results.opening import open_saved
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.hunted import Tally, laid_over, require_hunted
from marmam_ui.wording.record import lags


@dataclass(frozen=True)
class Opened:
    """A fit that a command has opened, with its request, and the record and library of a saved file that has them."""

    fit: Assessment
    # The model's own request, as the record spells it.
    request: Any
    record: Record | None = None
    library: Library | None = None

    def advise(self, **choices: Any) -> Any:
        """Return the model's result. A choice that is None is left as the record has it."""
        return advise(self.fit, self.choosing(**choices).request)

    def choosing(self, **choices: Any) -> "Opened":
        """Return a copy with these fields of the request changed. A choice that is None is left as it was."""
        given = {name: value for name, value in choices.items() if value is not None}
        return replace(self, request=replace(self.request, **given))

    def with_other_deaths(self, deaths: Sequence[Tally]) -> "Opened":
        """Return a copy with these other deaths laid over the record's.

        A change to those of the fitted years would need a refit, and is refused.
        """
        stock = require_hunted(self.fit.stock)
        if changed := set(stock.with_other_deaths(deaths).fitted_deaths) - set(stock.fitted_deaths):
            raise InputError(
                "The other deaths of {years} lie within the fit. Give them to “marmam fit --other-deaths”.",
                years=year_list(each.year for each in changed),
            )
        return self.choosing(other_deaths=laid_over(self.request.other_deaths, deaths))

    def lags(self) -> list[str]:
        """Say where the file's fit lags behind its record."""
        if self.record is None or self.library is None:
            return []
        variant = self.fit.stock.variant
        fits = self.library.fit(self.record, variant), self.library.starting_point(self.record, variant)
        return lags(self.record, *(each.stock for each in fits))


def open_stock(stock: str, variant: str | None = None) -> Opened:
    """Open a shipped stock by its id, or a saved file."""
    return Opened(*open_saved(stock, variant))
