"""Writing files so that a failure never leaves half of one."""

import os
import uuid
from pathlib import Path

from marmam_core.messages import InputError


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
