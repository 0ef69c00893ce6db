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
    """Return a chart of one season, with a bar for each holder's landings and a mark where its tags end.

    Of many holders, only those that have used most of their tags are drawn.
    """
    used = sorted(season, key=lambda each: (-each.landed / max(each.available, 0.5), -each.available))
    rows = []
    for each in used[:MOST_BARS]:
        name, tags = holder_name(stock, each.community), max(each.available, 0)
        is_over = each.landed > tags
        label = _("{name}: {landed} of {tags}", name=name, landed=float(each.landed), tags=float(tags))
        rows.append(
            {
                "label": f"{label} ▲" if is_over else label,
                "value": each.landed,
                "mark": tags,
                "colour": theme.RED if is_over else theme.BLUE,
            }
        )
    description = _("Each bar is what has been landed. The upright mark is where the tags end.")
    if len(used) > MOST_BARS:
        description += " " + _("These are the {count} that have used most of theirs.", count=MOST_BARS)
    return Chart(marked_bars(rows, _("Landed")), description, ledger_table(stock, season))
