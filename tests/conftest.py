import json
import os
import shutil

# Two test processes share two cores; BLAS threads would only fight each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["MARMAM_TODAY"] = "2026-12-21"  # for the servers that tests start, too

import pytest
from hypothesis import settings

from marmam_core import catalogue, load_assessment
from marmam_ui.cli.main import main
from marmam_ui.i18n import use_language
from tests.support import NARWHAL, WALRUS

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def start_in_english():
    use_language("en")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Each test has a store of its own, and never the user's."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("MARMAM_HOME", str(folder))
    monkeypatch.delenv("MARMAM_STORE_MB", raising=False)
    return folder


@pytest.fixture(scope="session")
def narwhal():
    return load_assessment(NARWHAL)


@pytest.fixture(scope="session")
def walrus():
    return load_assessment(WALRUS)


@pytest.fixture
def data_copy(tmp_path, monkeypatch):
    """A data folder that a test may change."""
    folder = tmp_path / "data"
    shutil.copytree(catalogue.data_folder(), folder)
    monkeypatch.setenv("MARMAM_DATA", str(folder))
    return folder


class Command:
    """The `marmam` command, run in this process."""

    def __init__(self, capsys):
        self.capsys = capsys

    def run(self, *arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *self.capsys.readouterr()

    def text(self, *arguments):
        status, out, err = self.run(*arguments)
        assert status == 0, err
        return out

    def json(self, *arguments):
        return json.loads(self.text(*arguments, "--json"))

    def refusal(self, *arguments):
        status, out, err = self.run(*arguments)
        assert (status, out) == (2, "")
        return err


@pytest.fixture
def marmam(capsys):
    return Command(capsys)
