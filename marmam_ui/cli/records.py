"""The host's commands for the store of records."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated, Any

import typer

from marmam_core import saving
from marmam_core.files import write_atomically
from marmam_core.messages import InputError
from marmam_core.records import archive, home
from marmam_core.records.library import Library
from marmam_core.records.record import Record, Revision
from marmam_core.records.store import Store
from marmam_ui.terminal.output import JsonOption, VariantOption, emit
from marmam_ui.wording import record as wording
from marmam_ui.wording.blocks import Table

records = typer.Typer(help="List, export and remove the records kept under MARMAM_HOME.", no_args_is_help=True)
commands = typer.Typer()
commands.add_typer(records, name="records")

RevisionArgument = Annotated[str, typer.Argument(metavar="REVISION", help="From the list, or a link's `rev`.")]


@records.command("list")
def list_records(as_json: JsonOption = False) -> None:
    """Every line of work by its latest revision, the newest first."""
    store = home.store()
    board = {each.revision.id for each in store.board().values()}
    found = store.records()
    entries = [_entry(store, each, each.id in board) for each in found]
    rows = [
        [each.id, f"{each.made:%Y-%m-%d %H:%M}", entry["name"], entry["revisions"], _summary(each, entry["is_boards"])]
        for each, entry in zip(found, entries, strict=True)
    ]
    path = home.folder() / home.STORE_FILE
    used = path.stat().st_size / 1e6 if path.is_file() else 0.0
    emit(
        as_json,
        {"folder": str(home.folder()), "megabytes": used, "limit_megabytes": home.megabytes(), "records": entries},
        Table(["Revision", "Made (UTC)", "Stock", "Revisions", "Holds"], rows, (1, 2, 4)) if rows else "No records.",
        f"{used:.1f} MB of {home.megabytes():,} MB used, in {home.folder()}",
    )


@records.command()
def export(
    revision: RevisionArgument,
    out: Annotated[Path, typer.Option(metavar="FILE.marmam", help="Where to write it.")],
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write a revision as a saved file, which the dashboard and the other commands open."""
    saving.require_destination(out, saving.SUFFIX)
    store = home.store()
    record = store.require_record(revision)
    write_atomically(out, archive.to_bytes(Library(store, author=""), record, variant))
    emit(as_json, {"file": str(out)}, f"Wrote {out}")


@records.command()
def remove(
    revisions: Annotated[list[str] | None, typer.Argument(metavar="[REVISION ...]")] = None,
    older_than: Annotated[
        int | None,
        typer.Option(metavar="DAYS", min=0, max=100_000, help="All work untouched for so long, but the board's."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Remove revisions for good, each with the history that no other work shares. Their links stop working."""
    if bool(revisions) == (older_than is not None):
        raise InputError("Give either revisions or --older-than.")
    store = home.store()
    chosen = [store.require(each).id for each in revisions or ()]
    if older_than is not None:
        board = {each.revision.id for each in store.board().values()}
        cutoff = datetime.now(UTC) - timedelta(days=older_than)
        chosen = [each.id for each in store.records() if each.made < cutoff and each.id not in board]
    count = store.remove(chosen)
    emit(as_json, {"removed": count}, f"Revisions removed: {count}")


@records.command()
def board(revision: RevisionArgument, as_json: JsonOption = False) -> None:
    """Make a revision the board's record, which every visitor starts from."""
    store = home.store()
    store.set_board(revision)
    record = store.require_record(revision)
    emit(as_json, {"stock": record.stock_id, "revision": revision}, f"{record.name} now starts from {revision}.")


@records.command()
def withdraw(stock: Annotated[str, typer.Argument(metavar="STOCK")], as_json: JsonOption = False) -> None:
    """Withdraw the board's record of a stock. The revision itself stays."""
    home.store().clear_board(stock)
    emit(as_json, {"stock": stock, "revision": None}, f"{stock} no longer has a board's record.")


def _entry(store: Store, revision: Revision, is_boards: bool) -> dict[str, Any]:
    content = revision.content
    return {
        "revision": revision.id,
        "made": revision.made.isoformat(),
        "stock": content.stock_id if isinstance(content, Record) else None,
        # A name is a user's text, which must not drive the host's terminal.
        "name": "".join(filter(str.isprintable, content.name if isinstance(content, Record) else content.subject)),
        "revisions": len(store.history(revision.id)),
        "is_boards": is_boards,
    }


def _summary(revision: Revision, is_boards: bool) -> str:
    if not isinstance(revision.content, Record):
        return f"the page's entries and files ({len(revision.content.attachments)})"
    return ("THE BOARD'S: " if is_boards else "") + wording.contents(revision.content)
