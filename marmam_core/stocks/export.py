"""A fit's draws for other tools. They are shuffled and equally weighted, so they form one chain."""

import io
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment


class LabelledDraws(NamedTuple):
    """A quantity with more axes than the draw, such as yearly abundance. `axes` has the labels along each, by name."""

    draws: Floats
    axes: Mapping[str, Sequence[float]]


def draws_csv(assessment: Assessment, series: Mapping[str, LabelledDraws] | None = None) -> bytes:
    """Return a row for each draw, with the columns that R's `posterior::as_draws_df` expects.

    A series has a column for each label, such as `abundance[2019]`, in whole animals.
    """
    import pandas as pd

    columns = _parameters(assessment)
    for name, own in (series or {}).items():
        labels = (",".join(f"{each:g}" for each in place) for place in product(*own.axes.values()))
        flat = own.draws.reshape(len(own.draws), -1).round().astype(np.int64)
        columns = columns | {f"{name}[{label}]": each for label, each in zip(labels, flat.T, strict=True)}
    table = pd.DataFrame(columns)
    numbers = np.arange(1, len(table) + 1)
    table = pd.concat([table, pd.DataFrame({".chain": 1, ".iteration": numbers, ".draw": numbers})], axis=1)
    return table.to_csv(index=False, float_format="%.9g", lineterminator="\n").encode()


def draws_netcdf(assessment: Assessment, series: Mapping[str, LabelledDraws] | None = None) -> bytes:
    """Return the draws as a NetCDF file for `arviz.from_netcdf`.

    The diagnostics travel as attributes of the posterior group.
    """
    import h5netcdf

    parameters, buffer = _parameters(assessment), io.BytesIO()
    with h5netcdf.File(buffer, "w") as file:
        group = file.create_group("posterior")
        group.dimensions = {"chain": 1, "draw": len(next(iter(parameters.values())))}
        for dimension, size in group.dimensions.items():
            group.create_variable(dimension, (dimension,), data=np.arange(len(size)))
        for name, draws in parameters.items():
            group.create_variable(name.replace("/", "."), ("chain", "draw"), data=draws[None])
        for name, own in (series or {}).items():
            for axis, labels in own.axes.items():
                group.dimensions[axis] = len(labels)
                group.create_variable(axis, (axis,), data=np.array(labels))
            group.create_variable(name, ("chain", "draw", *own.axes), data=own.draws[None].astype(np.float32))
        group.attrs.update({"inference_library": "marmam", "stock": assessment.stock.info.name})
        if found := assessment.diagnostics:
            group.attrs.update({"sampler": found.sampler, "min_ess": found.min_ess, "reliable": int(found.reliable)})
    return buffer.getvalue()


def _parameters(assessment: Assessment) -> dict[str, np.ndarray]:
    if assessment.posterior is None:
        raise InputError("{stock} is not fitted, so it has no draws to export.", stock=assessment.stock.info.name)
    return assessment.parameters()
