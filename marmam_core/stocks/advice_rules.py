"""What a hunted stock's PBR takes from policy and not from its fit: the `[advice]` table of `stock.toml`."""

from typing import Self

from pydantic import model_validator

from marmam_core.advice.pbr import DEFAULT_RMAX, Species, require_recovery_factor, require_rmax
from marmam_core.messages import Message
from marmam_core.stocks.definition import Definition, unless_unset

CHOSEN_FACTOR = Message("The recovery factor was chosen by the user.")


class PbrRules(Definition):
    """The species group, recovery factor and maximum growth rate behind a stock's PBR."""

    species: Species
    recovery_factor: float
    recovery_factor_source: str
    # Whether a user gave the recovery factor, and not the assessment or a default of ours.
    is_factor_chosen: bool = unless_unset(False)
    # The stock's own maximum growth rate. Absent: the default of its species group.
    rmax: float | None = unless_unset(None)
    note: str = ""

    @model_validator(mode="after")
    def _check_terms(self) -> Self:
        require_recovery_factor(self.recovery_factor)
        require_rmax(self.growth_rate)
        return self

    @property
    def growth_rate(self) -> float:
        """The Rmax of the PBR."""
        return DEFAULT_RMAX[self.species] if self.rmax is None else self.rmax

    @property
    def earliest_format(self) -> int:
        """The oldest format of `.marmam` file that can hold these rules."""
        return 4 if self.is_factor_chosen or self.rmax else 1

    def with_recovery_factor(self, factor: float) -> Self:
        """Return the rules with this recovery factor, marked as the user's choice."""
        return self.replace(
            recovery_factor=require_recovery_factor(factor),
            recovery_factor_source=CHOSEN_FACTOR.template,
            is_factor_chosen=True,
        )

    def with_rmax(self, rmax: float) -> Self:
        """Return the rules with this maximum growth rate in place of the species group's default."""
        return self.replace(rmax=require_rmax(rmax))
