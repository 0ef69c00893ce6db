"""The command that writes a static site."""

from pathlib import Path
from typing import Annotated

import typer

from marmam_core.records import home
from marmam_ui.terminal.output import JsonOption, emit

commands = typer.Typer()


@commands.command()
def publish(
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="A new folder, or a site that was published before.")],
    as_json: JsonOption = False,
) -> None:
    """Write a site for look-ups, from the board's records or else the published assessments. It needs no server."""
    # Only now, because the chart libraries would slow every other command's start.
    from marmam_ui.publishing import site

    made = site.publish(out)
    size = sum(each.stat().st_size for each in made.files)
    boards = [each.record.stock_id for each in made.stocks if each.since]
    emit(
        as_json,
        {"out": str(out), "files": [each.name for each in made.files], "bytes": size, "boards_records": boards},
        f"Wrote {len(made.files)} files ({size / 1e6:.1f} MB). Open {out / 'index.html'}, or copy the folder to a web host.",
        *(f"{each.record.name}: {each.source().sentence}" for each in made.stocks),
        "" if boards else f"No limit in force is shown, because {home.folder()} holds no board's record.",
    )
