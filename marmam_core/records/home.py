"""Where the host keeps records, how much room they get, and the host's key."""

import hmac
import os
import secrets
import sys
from functools import lru_cache
from pathlib import Path

from platformdirs import user_data_path

from marmam_core import read_only
from marmam_core.files import write_atomically
from marmam_core.messages import InputError
from marmam_core.records.public import PublicStore
from marmam_core.records.store import Store

DEFAULT_MEGABYTES = 1000
STORE_FILE, KEY_FILE = "records.sqlite", "host-key"


def folder() -> Path:
    """Return the folder of the store and the host's key: `MARMAM_HOME`, or else the user's data folder."""
    return Path(os.environ.get("MARMAM_HOME") or _usual_folder()).expanduser().absolute()


def _usual_folder() -> Path:
    """Return the user's data folder, or one that outlasts their Python.

    The Microsoft Store's Python keeps its own copy of the data folder, which is deleted along with that Python.
    """
    usual = user_data_path("marmam", appauthor=False)
    is_from_store = "PythonSoftwareFoundation" in sys.base_prefix
    return Path.home() / ".marmam" if is_from_store and not (usual / STORE_FILE).exists() else usual


def megabytes() -> int:
    """Return the store's limit. At zero, nothing is stored."""
    text = os.environ.get("MARMAM_STORE_MB") or str(DEFAULT_MEGABYTES)
    if not text.strip().isdecimal():
        raise InputError("{name} must be a whole number, not {text}.", name="MARMAM_STORE_MB", text=text)
    return int(text)


def keeps_work() -> bool:
    """Return whether viewers' work is stored, and so whether their browsers need a cookie to find it again."""
    return bool(megabytes()) and not read_only.is_on()


def store() -> Store:
    """Return the server's store. On a read-only server, it holds back what is not cleared for publishing."""
    return _store(folder() / STORE_FILE, megabytes(), read_only.is_on())


@lru_cache(maxsize=4)
def _store(path: Path, limit: int, is_public: bool) -> Store:
    return (PublicStore if is_public else Store)(path, limit * 10**6)


def give_host_key() -> str:
    """Return the host's key. It is made when first asked for, and only the host's account can read it."""
    if not _host_key():
        try:
            folder().mkdir(0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError("{file} cannot be written: {reason}.", file=str(folder()), reason=error.strerror) from None
        write_atomically(folder() / KEY_FILE, secrets.token_hex(16).encode(), mode=0o600)
    return _host_key()


def is_host_key(given: str) -> bool:
    """Return whether a typed key is the host's. None is, until one has been made."""
    key = _host_key()
    return bool(key) and hmac.compare_digest(given.strip().encode(), key.encode())


def _host_key() -> str:
    try:
        return (folder() / KEY_FILE).read_text(encoding="ascii").strip()
    except (OSError, ValueError):
        return ""
