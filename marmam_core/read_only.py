"""Whether this process is a read-only server, on which everyone can explore and nobody can upload, fit or store.

Four places ask, so that no page has to: the store, the pool of workers, the route for uploads, and every form.
"""

import os

from marmam_core.messages import InputError, Message

VARIABLE = "MARMAM_READ_ONLY"
REFUSAL = Message("This server is read-only: nothing can be uploaded, fitted or stored here.")


def is_on() -> bool:
    """Return whether the server was started with --read-only."""
    return os.environ.get(VARIABLE, "") not in ("", "0")


def refuse_if_on() -> None:
    """Raise `InputError` on a read-only server."""
    if is_on():
        raise InputError.of(REFUSAL)
