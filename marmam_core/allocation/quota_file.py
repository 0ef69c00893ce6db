"""A user's table of quotas."""

from dataclasses import dataclass, field
from pathlib import Path

from marmam_core.advice.fair_quotas import Bound, require_quota
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError, about
from marmam_core.tables.folder import CsvRow, read_filled


class QuotaRow(CsvRow):
    """One hunt's row in a table of quotas. The quota is given as removals, as landed animals, or as both."""

    hunt_id: str
    removals: float | None = None
    landed: float | None = None
    # For the optimiser. Bounds count what the row's quota counts; removals if it gives both.
    locked: bool = False
    lowest: float | None = None
    highest: float | None = None
    # In removals: what the search that found the quota measured it against.
    basis: float | None = None


@dataclass(frozen=True)
class QuotaFile:
    """A table's quotas by hunt, with the locks, bounds and basis for a search. All figures are removals."""

    removals: dict[str, float]
    locked: tuple[str, ...] = ()
    bounds: tuple[Bound, ...] = ()
    basis: dict[str, float] = field(default_factory=dict)


def read_quotas(path: Path, group: AllocationStock) -> QuotaFile:
    """Read a table of quotas, and convert landed animals to removals by each hunt's loss factor."""
    rows = read_filled(path, QuotaRow)
    removals, bounds = dict[str, float](), []
    for row in rows:
        if row.hunt_id in removals:
            raise InputError("{file} gives {name} twice.", file=path.name, name=row.hunt_id)
        try:
            removals[row.hunt_id], bound = _in_removals(row, group.hunts[group.hunt_index(row.hunt_id)].loss_factor)
        except InputError as error:
            raise InputError.of(about(path.name, error.message)) from None
        bounds.append(bound)
    basis = {row.hunt_id: require_quota(row.hunt_id, row.basis) for row in rows if row.basis is not None}
    return QuotaFile(removals, tuple(row.hunt_id for row in rows if row.locked), tuple(bounds), basis)


def _in_removals(row: QuotaRow, loss_factor: float) -> tuple[float, Bound]:
    factor = loss_factor if row.removals is None else 1.0
    quota, lowest, highest = (
        None if value is None else factor * require_quota(row.hunt_id, value)
        for value in (row.landed if row.removals is None else row.removals, row.lowest, row.highest)
    )
    if quota is None:
        raise InputError("{hunt} needs a number in the column removals, or in the column landed.", hunt=row.hunt_id)
    # One of two columns may have been edited, and there is no telling which.
    if row.landed is not None and abs(require_quota(row.hunt_id, row.landed) - quota / loss_factor) > 0.5:
        raise InputError("The removals and the landed catch of {hunt} disagree. Give only one.", hunt=row.hunt_id)
    return quota, Bound(row.hunt_id, lowest, highest)
