"""The seasons to which a fit can be carried."""

import numpy as np

from marmam_core.advice.objective import MAX_HORIZON
from marmam_core.messages import InputError
from marmam_core.seasons import coming_season

# A stock that has lost more than this share since it was assessed gets a warning.
NOTABLE_FALL = 0.05


def require_season(season: int | None, final_year: int) -> int:
    """Return the season, or refuse one to which the fit cannot be carried. None gives the fit's own last year."""
    if season is None:
        return final_year
    if not (isinstance(season, int | np.integer) and final_year <= season <= final_year + MAX_HORIZON):
        raise InputError(
            "The season must be a year from {first} to {last}, not {year}.",
            first=final_year,
            last=final_year + MAX_HORIZON,
            year=season,
        )
    return season


def usual_season(final_year: int) -> int:
    """Return the coming season, or the fit's last year if the fit runs past that season or ends too long before."""
    return coming_season() if final_year <= coming_season() <= final_year + MAX_HORIZON else final_year
