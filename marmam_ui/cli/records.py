"""The host's commands for the store of records."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated, Any

import typer

from marmam_core import saving
from marmam_core.files import write_atomically
from marmam_core.messages import InputError
from marmam_core.records import archive, home
from marmam_core.records.backup import back_up, restore
from marmam_core.records.library import Library
from marmam_core.records.record import Record
from marmam_core.records.store import LineOfWork
from marmam_ui.terminal.output import JsonOption, VariantOption, emit
from marmam_ui.wording import record as wording
from marmam_ui.wording.blocks import Table

records = typer.Typer(
    help="List, export, remove, back up and restore the records kept under MARMAM_HOME.", no_args_is_help=True
)
commands = typer.Typer()
commands.add_typer(records, name="records")

FileArgument = Annotated[Path, typer.Argument(metavar="FILE", help="The backup.")]
RevisionArgument = Annotated[str, typer.Argument(metavar="REVISION", help="From the list, or a link's `rev`.")]


@records.command("list")
def list_records(as_json: JsonOption = False) -> None:
    """List every line of work by its latest revision, the newest first."""
    lines = home.store().lines()
    entries = list(map(_entry, lines))
    rows = [
        [each.id, (entry["made"] or "")[:16].replace("T", " "), entry["name"], each.length, _summary(each)]
        for each, entry in zip(lines, entries, strict=True)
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
    chosen = revisions or []
    if older_than is not None:
        cutoff = datetime.now(UTC) - timedelta(days=older_than)
        chosen = [
            each.id for each in store.lines() if each.revision and each.revision.made < cutoff and not each.is_boards
        ]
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


@records.command()
def backup(file: FileArgument, as_json: JsonOption = False) -> None:
    """Write a checked copy of the whole store. The server may keep running."""
    revisions = back_up(home.folder() / home.STORE_FILE, file)
    emit(as_json, {"file": str(file), "revisions": revisions}, f"Wrote {file}. Revisions: {revisions:,}")


@records.command("restore")
def restore_backup(file: FileArgument, as_json: JsonOption = False) -> None:
    """Put a backup in the store's place. The store that it replaces is set aside, not deleted."""
    revisions, aside = restore(file, home.folder() / home.STORE_FILE)
    emit(
        as_json,
        {"revisions": revisions, "replaced": aside and str(aside)},
        f"Restored {file}. Revisions: {revisions:,}",
        f"The store that it replaced is now {aside}" if aside else "",
    )


def _entry(line: LineOfWork) -> dict[str, Any]:
    content = line.revision.content if line.revision else None
    name = content.name if isinstance(content, Record) else content.subject if content else ""
    return {
        "revision": line.id,
        "made": line.revision and line.revision.made.isoformat(),
        "stock": content.stock_id if isinstance(content, Record) else None,
        # A name is a user's text, which must not drive the host's terminal.
        "name": "".join(filter(str.isprintable, name)),
        "revisions": line.length,
        "is_boards": line.is_boards,
        "is_damaged": line.revision is None,
    }


def _summary(line: LineOfWork) -> str:
    whose = "THE BOARD'S: " if line.is_boards else ""
    if line.revision is None:
        return f"{whose}DAMAGED"
    if not isinstance(content := line.revision.content, Record):
        return f"the page's entries and files ({len(content.attachments)})"
    return whose + wording.contents(content)
