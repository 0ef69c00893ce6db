"""The options that several commands have for a season's advice."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import Framework
from marmam_core.messages import InputError

SeasonOption = Annotated[int | None, typer.Option(metavar="YEAR", help="The year that the advice is for.")]
ObjectiveOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="no-decline (the default), lose-at-most:10, at-least:12000, above-precautionary or above-limit. "
        "For shared stocks: paper, grow-below-80 or increase.",
    ),
]
ChanceOption = Annotated[float | None, typer.Option(help="The chance wanted of meeting the objective. By default 0.7.")]
BaselineOption = Annotated[
    int | None,
    typer.Option(
        metavar="YEAR", help="The year that a decline is measured from. By default, the one after the last survey."
    ),
]
UntilOption = Annotated[
    int | None, typer.Option(metavar="YEAR", help="The objective's target year, in place of its horizon.")
]
VariationOption = Annotated[
    float | None,
    typer.Option(metavar="SHARE", help="Good and bad years from the season on, such as 0.05. By default, the fit's."),
]
OtherDeathsOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Entrapments, strandings and bycatch: columns year and deaths, and stock for shared stocks.",
    ),
]
FactorOption = Annotated[float | None, typer.Option(help="0.1 to 1. By default, the assessment's.")]
RmaxOption = Annotated[
    float | None, typer.Option(metavar="R", help="The stock's own maximum growth rate, for its PBR, such as 0.02.")
]
LevelsOption = Annotated[Framework, typer.Option(help="The precautionary and critical levels.")]
GoalOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="WHO=OBJECTIVE:CHANCE",
        help="For a country or a summer stock of shared stocks, such as greenland=increase:0.8 or canada=0.9. "
        "Objectives: paper, grow-below-80, increase. Repeatable.",
    ),
]


@dataclass(frozen=True)
class ObjectiveOptions:
    """An objective as a command gives it. Each part is None unless it was given."""

    name: str | None = None
    chance: float | None = None
    years: int | None = None
    baseline: int | None = None
    until: int | None = None

    def laid_over(self, saved: Objective | None) -> Objective | None:
        """Return the saved objective with these parts changed; None if nobody has chosen any."""
        if self == ObjectiveOptions():
            return saved
        if self.years is not None and self.until is not None:
            raise InputError("Give the objective a number of years or a target year, not both.")
        usual = saved or Objective()
        return replace(
            Objective.named(self.name or usual.name),
            chance=usual.chance if self.chance is None else self.chance,
            years=usual.years if self.years is None else self.years,
            baseline_year=usual.baseline_year if self.baseline is None else self.baseline,
            target_year=usual.target_year if self.years is None and self.until is None else self.until,
        )
