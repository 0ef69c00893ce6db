"""JAX's persistent compilation cache, so that only a machine's first fit pays for compiling."""

import contextlib
import os
from functools import cache
from pathlib import Path

import jax
from platformdirs import user_cache_path

# Lets XLA compile a loop over years as one kernel, which makes the beluga's gradient several times quicker. XLA reads
# its flags once, so this is set on import, before any model runs. A version that lacks the option ignores it.
if "xla_backend_extra_options" not in (_flags := os.environ.get("XLA_FLAGS", "")):
    _option = "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=10000000"
    os.environ["XLA_FLAGS"] = f"{_flags} {_option}".strip()


@cache
def use_compilation_cache() -> None:
    """Cache in the user's cache folder, unless JAX_COMPILATION_CACHE_DIR names another."""
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0.0)
    if jax.config.values["jax_compilation_cache_dir"] is None:
        with contextlib.suppress(OSError):  # a read-only home only costs time
            folder = user_cache_path("marmam", appauthor=False, ensure_exists=True) / "jax"
            jax.config.update("jax_compilation_cache_dir", str(folder))
    if chosen := jax.config.values["jax_compilation_cache_dir"]:
        with contextlib.suppress(OSError, ImportError):
            _remove_broken_entries(Path(chosen))


def _remove_broken_entries(folder: Path) -> None:
    """Delete the cache's entries that cannot be decompressed.

    JAX writes an entry in place and never replaces it, so a process killed in mid-write spoils one for good.
    """
    from jax._src.compilation_cache import decompress_executable  # only JAX knows which compression it chose

    for entry in folder.glob("*-cache"):
        try:
            decompress_executable(entry.read_bytes())
        except Exception:  # each compression has errors of its own
            entry.unlink(missing_ok=True)
