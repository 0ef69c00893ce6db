"""Results worth keeping between reruns. They go when their assessment or fit does, and only the latest few are kept."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from cachetools import LRUCache

from marmam_core.inference.posterior import Posterior
from marmam_core.stocks.assessment import Assessment

T = TypeVar("T")
KEPT_PER_KIND = 32

_KEPT: WeakKeyDictionary[Assessment | Posterior, dict[str, LRUCache[Hashable, Any]]] = WeakKeyDictionary()
_LOCK = threading.Lock()


def remember(
    owner: Assessment | Posterior, kind: str, key: Hashable, compute: Callable[[], T], kept: int = KEPT_PER_KIND
) -> T:
    """`key` and the result must not refer to the owner, or it would never be freed."""
    with _LOCK:
        results = _KEPT.setdefault(owner, {}).setdefault(kind, LRUCache(kept))
        found: T | None = results.get(key)
    if found is None:
        found = compute()
        with _LOCK:
            found = results.setdefault(key, found)
    return found
