"""The stock's card on the home page, whose one number also leads the plain answer."""

import math

from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import limits
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.glance import Glance, Standing, abundance_trend, brief_warnings, failed, sign_of
from marmam_ui.wording.plain import listed


def glance(result: Result) -> Glance:
    """Return the card: our TALC, the published figure, the stock's zone and its trend."""
    outlook, status, stock = result.outlook, result.status, result.fit.stock
    if result.failure:
        return failed(published(result))
    zone = status_figure(status).value
    standing = Standing(sign_of(status), _("{name}: {value}", name=_(stock.scope), value=zone) if stock.scope else zone)
    trend = abundance_trend(outlook.stock.first_year, outlook.history.median)
    return Glance(_limit(result), published(result), [standing], trend, brief_warnings(result))


def _limit(result: Result) -> Figure:
    scope = _("landed a year, from the whole stock")
    if result.fit.stock.scope:
        parts = (_("{count} in {part}", count=float(each), part=_(name)) for name, each in result.part_limits.items())
        scope = _("landed a year in all: {parts}", parts=listed(parts))
    if result.fit.stock.hunts:
        outlook, scope = result.outlook, _("a year from this stock")
        if in_all := float(math.floor(outlook.whole_talc * outlook.stock.landed_per_counted(outlook.season))):
            scope = _(
                "a year from this stock: about {landed} landed in all, at the usual places and times", landed=in_all
            )
    whose = _("marmam's estimate of the catch limit for {year}", year=result.outlook.season)
    return Figure(whose, numbers.limit(result.limit.talc or 0), scope)


def published(result: Result) -> str:
    """Quote the paper's TALC, or else its PBR. The text is empty if it has neither."""
    talc, pbr = result.published_limits["talc"], result.published_limits["pbr"]
    if talc is not None:
        return _("Published for {year}: {talc} landed ({source}).", talc=talc, **limits.paper(result))
    if pbr is not None:
        return _(
            "The paper gives no landed figure. Its {pbr} for {year} also counts animals struck and lost ({source}).",
            pbr=pbr,
            **limits.paper(result),
        )
    return ""
