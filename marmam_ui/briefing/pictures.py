"""A chart as an image, drawn with no browser."""

import re
from typing import Any

from lxml import etree

from marmam_ui.briefing.content import Picture

# The width of the page's text, and what a chart's axis and its legend take of it, in the chart's pixels.
FULL_WIDTH, AXIS_WIDTH, LEGEND_WIDTH = 900, 85, 270
# vl-convert measures text in the first font, which it carries. Typst sets it in the second, which is narrower.
CHART_FONT = "Liberation Sans, Libertinus Serif, Noto Sans Canadian Aboriginal"
CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def svg(picture: Picture, width: float) -> str:
    """Return a picture as SVG. `width` is in the chart's pixels, and includes its axis and its legend."""
    import vl_convert

    beside = width == FULL_WIDTH and picture.has_legend
    drawing = picture.chart.for_print(round(width - AXIS_WIDTH - LEGEND_WIDTH * beside), picture.height)
    config = drawing["config"]
    legend = {"orient": "right" if beside else "top", "labelFontSize": 14, "labelLimit": 0, "rowPadding": 5}
    drawing["config"] = config | {"font": CHART_FONT, "legend": config["legend"] | legend, "view": {"stroke": None}}
    return vl_convert.vegalite_to_svg(printable(drawing), allowed_base_urls=[])


def words_in(picture: Picture) -> list[str]:
    """Return the texts that a picture shows."""
    return [str(each) for each in etree.fromstring(svg(picture, FULL_WIDTH).encode()).itertext()]


def png(picture: Picture, width: float) -> bytes:
    """Return a picture as a PNG, with two pixels for each of the chart's."""
    import vl_convert

    return vl_convert.svg_to_png(svg(picture, width), scale=2)


def light_svg(picture: Picture, width: float) -> str:
    """Return a picture as a smaller SVG, for an image in a web page.

    It has no invisible marks, no names of marks, and no hundredths of a pixel.
    """
    root = etree.fromstring(svg(picture, width).encode())
    for node in list(root.iter("{*}path")):
        is_unfilled = node.get("fill-opacity") == "0" or node.get("fill") in (None, "none", "transparent")
        if node.get("opacity") == "0" or (is_unfilled and node.get("stroke") in (None, "transparent")):
            node.getparent().remove(node)
    for node in root.iter():
        for name, value in node.items():
            if name.startswith("aria-") or name in ("class", "role", "pointer-events"):
                del node.attrib[name]
            elif name == "d":
                node.set(name, re.sub(r"(\.\d)\d+", r"\1", value))
    return str(etree.tostring(root, encoding="unicode"))


def printable(value: Any) -> Any:
    """Return a text, or nested lists and dicts of texts, with a space in place of each control character.

    A name may hold characters that neither SVG nor JSON allows.
    """
    if isinstance(value, dict):
        return {key: printable(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [printable(inner) for inner in value]
    return CONTROL_CHARACTERS.sub(" ", value) if isinstance(value, str) else value
