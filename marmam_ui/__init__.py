"""Everything that faces a person: the dashboard, the command line, charts and translations."""

import os

# Our matrices are small. After each product, BLAS threads would spin on cores that other viewers need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
