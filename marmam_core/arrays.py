"""Array types shared by the engine."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
# A NumPy or JAX array, for formulas that serve both fitting and projecting.
AnyArray: TypeAlias = Any
