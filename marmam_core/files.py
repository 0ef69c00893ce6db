"""Reading users' files within limits, and writing so that a failure never leaves half a file."""

import copy
import io
import os
import uuid
import zipfile
import zlib
from pathlib import Path
from tokenize import TokenError

from marmam_core.messages import InputError

MAX_FILE_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 60_000_000
MAX_MEMBERS = 5000
CHUNK_BYTES = 1 << 18
# What reading a file that is not what it should be can raise, from the zip inwards.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    LookupError,
    TypeError,
    RuntimeError,
    ArithmeticError,
    SyntaxError,
    TokenError,
)


def read_file(path: Path) -> bytes:
    """Return a file's content. One that cannot be read, or is above `MAX_FILE_BYTES`, is refused."""
    try:
        with path.open("rb") as file:
            return require_small(file.read(MAX_FILE_BYTES + 1), path.name)
    except OSError as error:
        raise InputError("{file} cannot be read: {reason}.", file=str(path), reason=error.strerror) from None


def require_small(content: bytes, name: str) -> bytes:
    """Return the content of the file `name`, or refuse it if it is above `MAX_FILE_BYTES`."""
    if len(content) > MAX_FILE_BYTES:
        raise InputError("{file} is larger than the limit of {limit} MB.", file=name, limit=MAX_FILE_BYTES // 10**6)
    return content


def open_archive(content: bytes, name: str) -> zipfile.ZipFile:
    """Open a zip file, or refuse it before unpacking if it would be too large.

    Content that is not a zip file raises `BadZipFile`.
    """
    archive = zipfile.ZipFile(io.BytesIO(require_small(content, name)))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            "{file} unpacks to more than the limit of {limit} MB.", file=name, limit=MAX_UNPACKED_BYTES // 10**6
        )
    if len(archive.infolist()) > MAX_MEMBERS:
        raise zipfile.BadZipFile(name)
    for member in archive.infolist():
        _require_stated_size(archive, member)
    return archive


def _require_stated_size(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    """Refuse a member that unpacks to another size than it states.

    `ZipFile.read` unpacks all that a member holds before it cuts that down to the stated size.
    """
    # Only these two can be unpacked a little at a time.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(member.filename)
    one_longer = copy.copy(member)
    one_longer.file_size += 1
    with archive.open(one_longer) as stream:
        if sum(map(len, iter(lambda: stream.read(CHUNK_BYTES), b""))) != member.file_size:
            raise zipfile.BadZipFile(member.filename)


def write_atomically(path: Path, content: bytes, mode: int = 0o666) -> None:
    """Write a file whole or not at all, by renaming a temporary one. `mode` is its permissions, before the umask."""
    partial = path.parent / f".{uuid.uuid4().hex}.partial"
    try:
        partial.touch(mode)
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        if partial.exists():
            partial.unlink()
        raise InputError("{file} cannot be written: {reason}.", file=str(path), reason=error.strerror) from None
