"""The stock's card on the home page."""

import numpy as np

from marmam_core.results.beluga import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.glance import Glance, Standing, abundance_trend, brief_warnings, sign_of


def glance(result: Result) -> Glance:
    """Return the card: the paper's PBR and status, with the trend from our partial refit."""
    assessment = result.assessment
    printed = assessment.stock.published
    figure = Figure(_("Landed catch"), _("Not hunted"), "")
    status = assessment.published_levels.status(np.array(printed.abundance[:1]))
    beside = _(
        "The paper gives a limit on deaths from all human causes: {pbr} a year, for {year} ({source}).",
        pbr=numbers.animals(assessment.published_limit.pbr),
        year=printed.year,
        source=_(assessment.stock.info.source),
    )
    standing = Standing(
        sign_of(status), _("{zone} (by published figures, {year})", zone=status_figure(status).value, year=printed.year)
    )
    trend = abundance_trend(assessment.abundance.first_year, assessment.abundance.median)
    return Glance(figure, beside, [standing], trend, [*brief_warnings(result), _("The trend is from a partial refit.")])
