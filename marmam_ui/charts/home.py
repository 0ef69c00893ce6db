"""The home page's pictures, as HTML: a stock's card with its small trend, and the map. Styled by home.css."""

import csv
import math
import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from marmam_ui.charts import theme
from marmam_ui.charts.blocks import lead_html
from marmam_ui.i18n import _
from marmam_ui.wording.glance import Glance, Sign, Trend

STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
# Natural Earth's 1:50m land, clipped and much thinned.
COAST = Path(__file__).with_name("coast.csv")
# An equidistant conic projection: its middle and its cone's apex, then the half-width of the square, all in degrees.
MIDDLE_LATITUDE, MIDDLE_LONGITUDE, APEX, REACH = 60.0, -72.0, 93.0, 20.0
TREND_WIDTH, TREND_HEIGHT = 120, 40


class Marker(NamedTuple):
    """A stock's point on the map, in degrees north and east, with the sign of its zone."""

    name: str
    sign: Sign
    latitude: float
    longitude: float


def card_html(title: str, glance: Glance) -> str:
    """Return a stock's card as HTML: its one number, its standing, its trend and its cautions."""
    standings = "".join(f"<li>{_sign(each.sign)}{escape(each.words)}</li>" for each in glance.standings)
    notes = (("beside", glance.beside), ("caution", " ".join(filter(None, glance.cautions))))
    return (
        f'<div class="marmam-card"><h2>{escape(title)}</h2>{lead_html(glance.figure)}'
        f'<div class="quote"><ul>{standings}</ul>{_trend(glance.trend) if glance.trend else ""}</div>'
        + "".join(f'<p class="{kind}">{_unbroken(words)}</p>' for kind, words in notes if words)
        + "</div>"
    )


def map_html(markers: Sequence[Marker]) -> str:
    """Return the map as HTML, with a named point for each stock.

    A stock that lives beyond the map's edge is left off it.
    """
    places = [(each, *_project(each.latitude, each.longitude)) for each in markers]
    pins = "".join(
        f'<li class="{"west" if x < 45 else "east"}" style="left: {x:.1f}%; top: {y:.1f}%">'
        f"{_sign(each.sign)}<span>{escape(each.name)}</span></li>"
        for each, x, y in places
        if 0 < x < 100 and 0 < y < 100
    )
    description = escape(_("Eastern Canada and western Greenland"))
    return (
        f'<figure class="marmam-map"><div><img alt="{description}" src="{_land()}"><ul>{pins}</ul></div>'
        f"<figcaption>{escape(_('Schematic map: one rough point for each stock, not its range.'))}</figcaption></figure>"
    )


def _unbroken(words: str) -> str:
    """Return words escaped for HTML, with each span of years kept on one line."""
    return re.sub(r"\d{4}–\d{4}", r'<span class="years">\g<0></span>', escape(words))


def _sign(sign: Sign) -> str:
    """Return a zone's mark, which shows by colour and shape. The word stands on the card."""
    return f'<i class="marmam-sign {sign}"></i>'


def _trend(trend: Trend) -> str:
    drawn = f'<path d="M0 {TREND_HEIGHT - 0.5}H{TREND_WIDTH}" stroke="{theme.GREY}"/>'
    for line in trend.lines:
        step, scale = TREND_WIDTH / max(len(line) - 1, 1), (TREND_HEIGHT - 3) / max(float(line.max()), 1e-9)
        points = _points((at * step, TREND_HEIGHT - 1 - scale * value) for at, value in enumerate(line))
        if len(trend.lines) == 1:
            area = f"0,{TREND_HEIGHT} {points} {TREND_WIDTH},{TREND_HEIGHT}"
            drawn += f'<polygon points="{area}" fill="{theme.BLUE}" opacity=".15"/>'
        width = 2 if len(trend.lines) == 1 else 1
        drawn += f'<polyline points="{points}" fill="none" stroke="{theme.BLUE}" stroke-width="{width}"/>'
    image = _image(TREND_WIDTH, TREND_HEIGHT, drawn)
    return f'<figure><img alt="" src="{image}"><figcaption>{_unbroken(trend.title)}</figcaption></figure>'


def _project(latitude: float, longitude: float) -> tuple[float, float]:
    """Return a place's x and y in percent of the map, from its top left."""
    angle = math.radians(longitude - MIDDLE_LONGITUDE) * math.sin(math.radians(MIDDLE_LATITUDE))
    east, south = (APEX - latitude) * math.sin(angle), (APEX - latitude) * math.cos(angle) - (APEX - MIDDLE_LATITUDE)
    return 50 + 50 * east / REACH, 50 + 50 * south / REACH


@cache
def _land() -> str:
    with COAST.open(encoding="utf-8") as file:
        shapes = [
            _points(_project(float(row["latitude"]), float(row["longitude"])) for row in rows)
            for _shape, rows in groupby(csv.DictReader(file), lambda row: row["shape"])
        ]
    return _image(100, 100, f'<path d="M{"ZM".join(shapes)}Z" fill="#9a9478" opacity=".5"/>')


def _points(points: Iterable[tuple[float, float]]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _image(width: int, height: int, drawn: str) -> str:
    """Return an SVG drawing as a data URL. Streamlit strips SVG from HTML, but keeps an image."""
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">{drawn}</svg>'
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
