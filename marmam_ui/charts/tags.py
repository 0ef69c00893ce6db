"""What each holder of tags has landed, against the tags that it has."""

from collections.abc import Sequence

from marmam_core.management.ledger import Entry
from marmam_core.stocks.definition import Stock
from marmam_ui.charts import theme
from marmam_ui.charts.bars import marked_bars
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _
from marmam_ui.wording.tags import holder_name, ledger_table

MOST_BARS = 12


def tags_chart(stock: Stock, season: Sequence[Entry]) -> Chart:
    """Of many holders, only those that have used most of their tags are drawn."""
    used = sorted(season, key=lambda each: (-each.landed / max(each.available, 0.5), -each.available))
    rows = [
        {
            "label": _(
                "{name}: {landed} of {tags}",
                name=holder_name(stock, each.community),
                landed=float(each.landed),
                tags=float(tags),
            )
            + " ▲" * (each.landed > tags),
            "value": each.landed,
            "mark": tags,
            "colour": theme.RED if each.landed > tags else theme.BLUE,
        }
        for each in used[:MOST_BARS]
        for tags in [max(each.available, 0)]
    ]
    description = _("Each bar is what has been landed. The upright mark is where the tags end.")
    if len(used) > MOST_BARS:
        description += " " + _("These are the {count} that have used most of theirs.", count=MOST_BARS)
    return Chart(marked_bars(rows, _("Landed")), description, ledger_table(stock, season))
