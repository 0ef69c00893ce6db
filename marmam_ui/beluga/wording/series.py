"""The beluga's optional yearly series in words: what each holds, and what stands in for it."""

from collections.abc import Sequence
from typing import Any

from marmam_core.beluga import series
from marmam_core.beluga.hunt import FIRST_CATCH_YEAR
from marmam_core.beluga.series import SERIES, Name
from marmam_core.beluga.stock import BelugaStock
from marmam_core.messages import year_list
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table


def titles(stock: BelugaStock) -> dict[Name, str]:
    """Return the translated title of each series."""
    return {
        "surveys": _("Aerial surveys"),
        "young": _("Young on photographs"),
        "temperatures": _("Gulf temperature"),
        "necropsies": _("Necropsies"),
        "catches": _("Catches of {first} to {last}", first=FIRST_CATCH_YEAR, last=stock.first_year),
    }


def in_use(stock: BelugaStock, name: Name, rows: Sequence[Any]) -> str:
    """Say what a fit uses for a series: the years of its `rows` or, with no rows, its stand-in."""
    if rows:
        return _("The yearly series ({years}), with the paper's likelihood", years=year_list(row.year for row in rows))
    return {
        "surveys": _(
            "Stand-in: {count} estimates, {rescaled} of them rescaled by us, and a level for {year} read from the paper",
            count=len(stock.surveys),
            rescaled=sum(survey.approximate for survey in stock.surveys),
            year=stock.stand_ins.early_survey_year,
        ),
        "young": _("Stand-in: published ranges for groups of surveys"),
        "temperatures": _("Stand-in: two period means, and the published effect of temperature"),
        "necropsies": _("Stand-in: the published hazard of birth complications"),
        "catches": _(
            "Stand-in: the published abundance before the hunt and at its end, and the published rise in crowding"
        ),
    }[name]


def instructions(stock: BelugaStock, name: Name) -> str:
    """Say which columns a series' file needs. They keep their English names in every language."""
    return {
        "surveys": _(
            "Columns: year, method (photo or visual), estimate, and se (its standard error). Give every survey, fully corrected for animals under water. If they are the paper's full series, replace the table and tick that under “Stand-ins”."
        ),
        "young": _("Columns: year, young (calves and yearlings), and total (all animals counted on the photographs)."),
        "temperatures": _(
            "Columns: year, and temperature_c (the Gulf's mean at 200 m, in °C). Every year from {first} to {last} is needed. Add any earlier years: all the rows set the long-term mean.",
            first=stock.step_years.start,
            last=stock.final_year,
        ),
        "necropsies": _(
            "Columns: year, dystocia_deaths (deaths from birth complications), and mature_females_examined. Leave a year empty if none was examined."
        ),
        "catches": _(
            "Columns: year, and removals (all animals killed, struck and lost included). Every year is needed. Where part of a catch was examined, you may add examined and grey, both without calves."
        ),
    }[name]


def template(stock: BelugaStock, name: Name) -> Table:
    """Return the table to fill in for a series, with the headings that its reader expects."""
    return Table(SERIES[name].columns, series.template(stock, name))


def rows_table(name: Name, rows: Sequence[Any]) -> Table:
    """Return a series' rows as they were read, without the columns that hold nothing."""

    def shown(column: str, value: Any) -> str:
        if value is None:
            return ""
        return str(value) if column in ("year", "method") else numbers.exact(value)

    columns = [column for column in SERIES[name].columns if any(getattr(row, column) is not None for row in rows)]
    return Table(columns, [[shown(column, getattr(row, column)) for column in columns] for row in rows])


def hunt_caution() -> str:
    """Warn that the fit was never tried with the paper's own catches, and how it went with partly assumed ones."""
    return _(
        "We could not try the paper's own catches. With partly assumed ones, the carrying capacity came out far below the paper's, and the outlook much darker."
    )


def timing_names() -> dict[float, str]:
    """Name the three values that the paper tried for ξ, the timing of the rise in other mortality during the hunt."""
    return {0.1: _("Earlier (ξ = 0.1)"), 0.5: _("As in the paper's results (ξ = 0.5)"), 0.9: _("Later (ξ = 0.9)")}
