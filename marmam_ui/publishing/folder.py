"""Writing a site's folder whole or not at all, and only over a site that was written here."""

import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path

from marmam_core.messages import InputError

# It lists the site's files, and so tells them from anyone else's.
LIST_OF_FILES = "marmam-files.txt"
# What Windows and macOS leave in any folder that is looked at.
LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


def require_replaceable(folder: Path) -> None:
    """Refuse a folder unless it is new, empty, or holds only a site that marmam wrote."""
    if not folder.parent.is_dir():
        raise InputError("The folder {folder} does not exist.", folder=str(folder.parent))
    try:
        held = {each.name for each in folder.iterdir()} - LITTER if folder.exists() else set()
        ours = (folder / LIST_OF_FILES).read_text("utf-8", "replace").split() if LIST_OF_FILES in held else []
    except OSError as error:
        raise _unwritable(folder, error) from None
    if others := sorted(held.difference(ours)):
        raise InputError(
            "{folder} holds {file}, which marmam did not publish, so it is left as it is. Name a new folder.",
            folder=str(folder),
            file=others[0],
        )
    if folder == Path.cwd():
        raise InputError("Publishing replaces the whole folder, so run it from outside {folder}.", folder=str(folder))


def replace_folder(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write the files beside the folder, then swap the two by renaming. Return all that it then holds."""
    require_replaceable(folder)
    files = {**files, LIST_OF_FILES: "".join(f"{name}\n" for name in [*files, LIST_OF_FILES]).encode()}
    new, old = (folder.with_name(f".{uuid.uuid4().hex}.{ending}") for ending in ("partial", "replaced"))
    try:
        new.mkdir()
        for name, content in files.items():
            (new / name).write_bytes(content)
        if folder.exists():
            shutil.copymode(folder, new)
            folder.rename(old)
        new.rename(folder)
    except OSError as error:
        raise _unwritable(folder, error) from None
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)
        for each in (new, old):
            shutil.rmtree(each, ignore_errors=True)
    return [folder / name for name in files]


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError("{file} cannot be written: {reason}.", file=str(folder), reason=error.strerror)
