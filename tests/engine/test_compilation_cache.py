import os
import subprocess
import sys

from tests.support import ROOT

COMPILE = """
from marmam_core.inference.compilation import use_compilation_cache
import jax, numpy
use_compilation_cache()
print(jax.jit(lambda x: 2 * x + 1)(numpy.float32(3)))
"""


def test_a_truncated_entry_is_compiled_and_kept_again(tmp_path):
    def run():
        environment = os.environ | {"JAX_COMPILATION_CACHE_DIR": str(tmp_path)}
        return subprocess.run(
            [sys.executable, "-c", COMPILE], cwd=ROOT, env=environment, capture_output=True, text=True
        )

    run()
    (entry,) = tmp_path.glob("*-cache")
    half = entry.stat().st_size // 2
    entry.write_bytes(entry.read_bytes()[:half])
    again = run()
    assert again.stdout.strip() == "7.0" and "Error reading" not in again.stderr
    assert entry.stat().st_size > half
