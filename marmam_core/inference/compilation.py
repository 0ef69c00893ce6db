"""JAX's persistent compilation cache, so that only a machine's first fit pays for compiling."""

import contextlib
from functools import cache

import jax
from platformdirs import user_cache_path


@cache
def use_compilation_cache() -> None:
    """Cache in the user's cache folder, unless JAX_COMPILATION_CACHE_DIR names another."""
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0.0)
    if jax.config.values["jax_compilation_cache_dir"] is None:
        with contextlib.suppress(OSError):  # a read-only home only costs time
            folder = user_cache_path("marmam", appauthor=False, ensure_exists=True) / "jax"
            jax.config.update("jax_compilation_cache_dir", str(folder))
