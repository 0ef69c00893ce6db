"""Running a surplus-production stock through JAGS's command line, one chain to a core."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from string import Template
from subprocess import PIPE, STDOUT, Popen

import numpy as np

from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import Floats
from marmam_core.inference.priors import Prior
from marmam_core.production.stock import ProductionStock

CHAINS = max(os.cpu_count() or 2, 2)
DISTRIBUTIONS = {"uniform": "dunif", "beta": "dbeta", "gamma": "dgamma"}

Values = Mapping[str, Sequence[float]]


def model_text(stock: ProductionStock) -> str:
    def line(name: str, prior: Prior) -> str:
        arguments = ", ".join(map(repr, prior.arguments))
        return f"{name} <- {arguments}" if prior.is_fixed else f"{name} ~ {DISTRIBUTIONS[prior.family]}({arguments})"

    return Template(Path(__file__).with_name("production.jags").read_text()).substitute(
        priors="\n  ".join(line(_node(name), prior) for name, prior in stock.active_priors.items()),
        first_abundance="min(uncapped, carrying_capacity)" if stock.cap_initial_abundance else "uncapped",
        survey_precision="survey_precision" if stock.survey_error == "estimated" else "reported_precision[i]",
    )


def run_jags(stock: ProductionStock, starts: Mapping[str, Floats], warmup: int, iterations: int) -> dict[str, Floats]:
    """[chain, draw] of each quantity in `starts`, whose rows are the chains' first values."""
    data = survey_data(stock) | {"landed": stock.landed_catches[: stock.modelled_years - 1]}
    sampled = [name for name in starts if name in stock.active_priors]
    firsts = [{_node(name): [starts[name][chain]] for name in sampled} for chain in range(CHAINS)]
    return run_chains(model_text(stock), data, firsts, list(starts), warmup, iterations)


def survey_data(stock: ProductionStock) -> dict[str, Sequence[float]]:
    return {
        "steps": [stock.modelled_years - 1],
        "surveys": [len(stock.surveys)],
        "survey_step": [survey.year - stock.first_year for survey in stock.surveys],
        "log_estimate": [np.log(survey.estimate) for survey in stock.surveys],
        "reported_precision": [log_sd(survey.cv) ** -2 for survey in stock.surveys],
    }


def run_chains(
    text: str, data: Values, starts: Sequence[Values], watched: Sequence[str], warmup: int, iterations: int
) -> dict[str, Floats]:
    with tempfile.TemporaryDirectory() as temporary:
        folder, chains = Path(temporary), []
        (folder / "model.jags").write_text(text)
        (folder / "data.R").write_text(_as_r(data))
        for chain, first in enumerate(starts):
            seed = f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {chain + 1}\n'
            (folder / f"start{chain}.R").write_text(_as_r(first) + seed)
            script = [
                *('model in "model.jags"', 'data in "data.R"', "compile, nchains(1)"),
                *(f'parameters in "start{chain}.R"', "initialize", f"update {warmup}"),
                *(f"monitor {name}" for name in watched),
                *(f"update {iterations}", f'coda *, stem("run{chain}")', "exit", ""),
            ]
            (folder / f"script{chain}").write_text("\n".join(script))
            chains.append(Popen(["jags", f"script{chain}"], cwd=folder, text=True, stdout=PIPE, stderr=STDOUT))
        logs = [chain.communicate()[0] for chain in chains]
        if any(chain.returncode for chain in chains):
            raise RuntimeError("\n".join(logs))
        drawn = [_read_coda(folder, f"run{chain}") for chain in range(CHAINS)]
    return {name: np.stack([own[name] for own in drawn]) for name in watched}


def _as_r(values: Values) -> str:
    return "".join(f"{name} <- c({', '.join(map(str, each))})\n" for name, each in values.items())


def _node(name: str) -> str:
    return "uncapped" if name == "initial_abundance" else name


def _read_coda(folder: Path, stem: str) -> dict[str, Floats]:
    values = np.loadtxt(folder / f"{stem}chain1.txt", usecols=1)
    rows = map(str.split, (folder / f"{stem}index.txt").read_text().splitlines())
    return {name: values[int(first) - 1 : int(last)] for name, first, last in rows}
