"""Reading users' files within limits, and writing so that a failure never leaves half a file."""

import io
import os
import uuid
import zipfile
from pathlib import Path

from marmam_core.messages import InputError

MAX_FILE_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 60_000_000


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return require_small(file.read(MAX_FILE_BYTES + 1), path.name)
    except OSError as error:
        raise InputError("{file} cannot be read: {reason}.", file=str(path), reason=error.strerror) from None


def require_small(content: bytes, name: str) -> bytes:
    if len(content) > MAX_FILE_BYTES:
        raise InputError("{file} is larger than the limit of {limit} MB.", file=name, limit=MAX_FILE_BYTES // 10**6)
    return content


def open_archive(content: bytes, name: str) -> zipfile.ZipFile:
    """A zip file, refused before unpacking if it would be too large. Raises BadZipFile if it is none."""
    archive = zipfile.ZipFile(io.BytesIO(require_small(content, name)))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            "{file} unpacks to more than the limit of {limit} MB.", file=name, limit=MAX_UNPACKED_BYTES // 10**6
        )
    return archive


def write_atomically(path: Path, content: bytes) -> None:
    partial = path.parent / f".{uuid.uuid4().hex}.partial"
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        if partial.exists():
            partial.unlink()
        raise InputError("{file} cannot be written: {reason}.", file=str(path), reason=error.strerror) from None
