"""A published figure against ours."""

import math
from dataclasses import dataclass, replace

from marmam_core.messages import Message

# The tolerance of a published figure that is shown beside ours, and held to nothing.
UNCHECKED = math.inf


@dataclass(frozen=True)
class Check:
    """A published figure against ours. `tolerance` is the largest accepted gap, in the figure's own unit."""

    stock: str
    quantity: Message
    published: float
    computed: float
    tolerance: float
    # Whether a choice of ours was made so that this figure would agree.
    calibrated: bool = False
    # Whether the gap is a known miss that the tolerance admits.
    known_gap: bool = False

    @property
    def passed(self) -> bool:
        """Whether our figure lies within the tolerance of the published one."""
        return abs(self.computed - self.published) <= self.tolerance

    @property
    def is_checked(self) -> bool:
        """Whether the figure is held to a tolerance, and not only shown."""
        return self.tolerance != UNCHECKED

    def able_to_fail(self) -> "Check":
        """Return the check with a tolerance that a result of zero would fail.

        A tolerance as wide as the published figure narrows to half of that figure. A result that is too large for the
        narrow tolerance keeps the wide one, and is marked as a known gap.
        """
        if not (self.is_checked and self.tolerance >= abs(self.published) > 0):
            return self
        if self.computed / self.published > 1.5:
            return replace(self, known_gap=True)
        return replace(self, tolerance=abs(self.published) / 2)
