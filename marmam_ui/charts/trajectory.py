"""Abundance over time, in Plotly and for print: fans, surveys, reference levels and catches."""

import html
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from marmam_core.advice.fan import Fan
from marmam_core.advice.reference import ReferenceLevels
from marmam_ui.charts import theme
from marmam_ui.charts.layers import INK, Layer
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table

# A survey's year, estimate, and the ends of its 95% interval.
Point = tuple[int, float, float, float]


def reference_lines(levels: ReferenceLevels) -> list[tuple[str, float, str, str]]:
    """Return the name, median abundance, colour and dash of the precautionary and of the critical level."""
    precautionary, limit = levels.medians
    return [
        (_("Precautionary level"), precautionary, theme.GREEN, "dash"),
        (_("Critical level"), limit, theme.RED, "dot"),
    ]


class Trajectory:
    """A chart of abundance over time, built a layer at a time.

    Add layers, then call `chart`. Every layer also goes into the chart's data.
    """

    def __init__(self) -> None:
        self._traces: list[dict[str, Any]] = []
        self._layers: list[Layer] = []
        self._rows: list[list[Any]] = []
        self._levels: list[tuple[str, float, str, str]] = []
        self._years: list[int] = []
        self._top = 0.0
        self._has_catches = False

    def fan(
        self,
        fan: Fan,
        name: str,
        colour: str = theme.BLUE,
        inner_band: bool = True,
        bands: bool = True,
        dash: str = "solid",
    ) -> None:
        """Add a median line with its 95% and 50% bands.

        Args:
            fan: Quantiles by year.
            name: The line's name in the legend.
            colour: As "#rrggbb".
            inner_band: Whether to draw the 50% band as well as the 95%.
            bands: Whether to draw any band.
            dash: The line's dash, by Plotly's name for it.
        """
        years, (low, lower, median, upper, high) = fan.years, fan.quantiles.round(1).tolist()
        shaded = [(low, high, 0.2, _("95% interval")), (lower, upper, 0.26, _("50% interval"))]
        first, clear = not self._traces, 1.0
        for bottom, top, opacity, label in shaded[: bands * (1 + inner_band)]:
            band = list(zip(years, median, bottom, top, strict=True))
            self._layers.append(Layer("band", label if first else "", colour, band, opacity=opacity))
            look = {"fill": "toself", "mode": "none", "name": label, "legendgroup": label, "hoverinfo": "skip"}
            outline = {"x": years + years[::-1], "y": top + bottom[::-1], "showlegend": False}
            self._traces.append(look | outline | {"fillcolor": theme.translucent(colour, opacity)})
            clear *= 1 - opacity
            if first:  # the legend shows the inner band as it looks on top of the outer one
                swatch = {"x": [None], "y": [None], "legendrank": 1001, "showlegend": True}
                self._traces.append(look | swatch | {"fillcolor": theme.translucent(colour, round(1 - clear, 3))})
        self._traces.append(
            {
                "x": years,
                "y": median,
                "mode": "lines",
                "line": {"color": colour, "width": 3, "dash": dash},
                "name": html.escape(name, quote=False),
                "customdata": list(zip(low, high, strict=True)),
                "hovertemplate": "%{y:,.3r} (%{customdata[0]:,.3r}–%{customdata[1]:,.3r})",
            }
        )
        self._layers.append(Layer("line", name, colour, list(zip(years, median, strict=True)), dash))
        self._rows += [[name, *row] for row in zip(years, median, low, high, lower, upper, strict=True)]
        self._years += years
        self._top = max(self._top, *(high if bands else median))

    def surveys(
        self,
        points: Sequence[Point],
        name: str,
        colour: str = theme.PURPLE,
        symbol: str = "circle",
        whole_bars: bool = False,
    ) -> None:
        """Add surveys as points with error bars.

        Args:
            points: Each survey's year, estimate, and the ends of its 95% interval.
            name: Their name in the legend.
            colour: As "#rrggbb".
            symbol: The marker, by Plotly's name for it.
            whole_bars: Whether the axis must reach the top of every bar. Otherwise a bar may run off the top.
        """
        if not points:
            return
        years, estimates, lows, highs = zip(*points, strict=True)
        bars = {
            "array": [high - estimate for estimate, high in zip(estimates, highs, strict=True)],
            "arrayminus": [estimate - low for estimate, low in zip(estimates, lows, strict=True)],
        }
        self._traces.append(
            {
                "x": years,
                "y": estimates,
                "mode": "markers",
                "marker": {"color": colour, "size": 9, "symbol": symbol},
                "error_y": bars | {"thickness": 1.3, "width": 3, "color": colour},
                "name": name,
                "hovertemplate": "%{y:,.0f}",
            }
        )
        self._layers.append(Layer("points", name, colour, points, symbol))
        self._rows += [[name, *point, "", ""] for point in points]
        self._years += years
        # A survey's bar may run off the top: some are so long that they would flatten everything else.
        self._top = max(self._top, max(highs) if whole_bars else 1.1 * max(estimates))

    def level(self, name: str, value: float, colour: str, dash: str) -> None:
        """Add a horizontal line at an abundance, which the legend gives beside the name."""
        self._levels.append((f"{name} ({numbers.abundance(value)})", value, colour, dash))
        self._rows.append([name, "", value, "", "", "", ""])
        self._top = max(self._top, value)

    def reference_levels(self, levels: ReferenceLevels) -> None:
        """Add the precautionary and the critical level, each at its median."""
        for line in reference_lines(levels):
            self.level(*line)

    def catches(self, by_year: Mapping[int, float], name: str, colour: str = theme.GREY) -> None:
        """Add catches by year, as bars in a panel of their own below the abundance."""
        if not by_year:
            return
        self._has_catches = True
        self._traces.append(
            {
                "type": "bar",
                "x": list(by_year),
                "y": list(by_year.values()),
                "yaxis": "y2",
                "marker": {"color": colour},
                "name": name,
                "legendrank": 1002,
                "hovertemplate": "%{y:,.0f}",
            }
        )
        self._layers.append(Layer("bars", name, colour, list(by_year.items())))
        self._rows += [[name, year, catch, "", "", "", ""] for year, catch in by_year.items()]

    def data(self) -> Table:
        """Return all that has been added as a table: each row's series, year, value and any intervals."""
        header = [_("Series"), _("Year"), _("Animals"), *(numbers.percent(q, 1) for q in (0.025, 0.975, 0.25, 0.75))]
        return Table(header, self._rows)

    def chart(self, description: str, title: str = "", catch_title: str = "", height: int = 480) -> Chart:
        """Return the finished chart, for the screen and for print.

        Args:
            description: What the chart shows, in a sentence.
            title: That of the vertical axis. By default, "Abundance (animals)".
            catch_title: That of the catches' axis. By default, "Landed".
            height: In pixels. A panel of catches adds to it.
        """
        title, catch_title, top = title or _("Abundance (animals)"), catch_title or _("Landed"), 1.05 * self._top
        ends = [min(self._years) - 0.7, max(self._years) + 0.7]
        lines = [
            {"x": ends, "y": [value] * 2, "mode": "lines", "name": name, "hoverinfo": "skip"}
            | {"line": {"color": colour, "dash": dash, "width": 2}}
            for name, value, colour, dash in self._levels
        ]
        layout = theme.plotly_layout(height + 80 * self._has_catches) | {
            "barmode": "overlay",
            "xaxis": theme.plotly_axis(
                _("Year"), range=ends, tickformat="d", anchor="y2" if self._has_catches else "y"
            ),
            "yaxis": theme.plotly_axis(
                title,
                range=[0, top],
                tickformat=",~f",
                domain=[0.26 if self._has_catches else 0, 1],
            ),
        }
        if self._has_catches:
            layout["yaxis2"] = theme.plotly_axis(
                catch_title, domain=[0, 0.19], tickformat=",~f", nticks=3, rangemode="tozero"
            )
        levels = [
            Layer("level", name, INK, [(end, value) for end in ends], dash)
            for name, value, _colour, dash in self._levels
        ]
        redraw = partial(_print, self._layers + levels, ends, top, title, catch_title)
        return Chart({"data": self._traces + lines, "layout": layout}, description, self.data(), redraw)


def _print(*arguments: Any, **options: Any) -> Any:
    from marmam_ui.charts.trajectory_print import draw  # needs Altair, which is slow to import

    return draw(*arguments, **options)
