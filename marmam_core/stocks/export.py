"""A fit's draws for other tools. They are shuffled and equally weighted, so they form one chain."""

import io

import numpy as np

from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment


def draws_csv(assessment: Assessment) -> bytes:
    """A row for each draw, with the columns that R's `posterior::as_draws_df` expects."""
    import pandas as pd

    table = pd.DataFrame(_parameters(assessment))
    numbers = np.arange(1, len(table) + 1)
    table[".chain"], table[".iteration"], table[".draw"] = 1, numbers, numbers
    return table.to_csv(index=False, float_format="%.9g", lineterminator="\n").encode()


def draws_netcdf(assessment: Assessment) -> bytes:
    """For `arviz.from_netcdf`. The diagnostics travel as attributes of the posterior group."""
    import h5netcdf

    parameters, buffer = _parameters(assessment), io.BytesIO()
    with h5netcdf.File(buffer, "w") as file:
        group = file.create_group("posterior")
        group.dimensions = {"chain": 1, "draw": len(next(iter(parameters.values())))}
        for dimension, size in group.dimensions.items():
            group.create_variable(dimension, (dimension,), data=np.arange(len(size)))
        for name, draws in parameters.items():
            group.create_variable(name.replace("/", "."), ("chain", "draw"), data=draws[None])
        group.attrs.update({"inference_library": "marmam", "stock": assessment.stock.info.name})
        if found := assessment.diagnostics:
            group.attrs.update({"sampler": found.sampler, "min_ess": found.min_ess, "reliable": int(found.reliable)})
    return buffer.getvalue()


def _parameters(assessment: Assessment) -> dict[str, np.ndarray]:
    if assessment.posterior is None:
        raise InputError("{stock} is not fitted, so it has no draws to export.", stock=assessment.stock.info.name)
    return assessment.parameters()
