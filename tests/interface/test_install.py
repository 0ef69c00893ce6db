"""`run.py` and `--version`. Each test has a copy of run.py, so that none can touch the real .venv."""

import ast
import importlib.util
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from marmam_core import InputError, __version__
from marmam_core.records import home
from marmam_core.stocks import definition
from tests.support import NARWHAL, ROOT

WINDOWS = {"system": "Windows", "machine": "AMD64", "build": "win-amd64"}
MAC = {"system": "Darwin", "machine": "arm64"}


@pytest.fixture
def checkout(tmp_path):
    (tmp_path / "marmam_core").mkdir()
    for name in ("run.py", "requirements.txt", "pyproject.toml", "marmam_core/__init__.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


@pytest.fixture
def run(checkout):
    """The script as a module, which notes its steps in place of taking them."""
    spec = importlib.util.spec_from_file_location("run", checkout / "run.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    module.steps = []

    def note(description, command, advice):
        module.steps.append(command[2])
        (checkout / ".venv").mkdir(exist_ok=True)

    module.run_step = note
    return module


def pretend(run, python=(3, 13), system="Linux", machine="x86_64", bits=64, **more):
    run.sys = SimpleNamespace(version_info=python, maxsize=2 ** (bits - 1) - 1, exit=sys.exit, executable="python")
    run.sysconfig = SimpleNamespace(get_platform=lambda: more["build"], get_config_var=more.get)
    run.platform = SimpleNamespace(
        system=lambda: system,
        machine=lambda: machine,
        python_implementation=lambda: "CPython",
        mac_ver=lambda: (more.get("macos", "12.0"),),
        libc_ver=lambda: more.get("libc", ("glibc", "2.28")),
    )


@pytest.mark.parametrize(
    ("computer", "told"),
    [
        (WINDOWS | {"python": (3, 15, 0)}, "(?s)this is Python 3.15.*py -3.14 run.py"),
        ({"python": (3, 10, 9)}, "(?s)this is Python 3.10.*python3.14 run.py"),
        (MAC | {"machine": "x86_64"}, "Intel Mac"),
        (MAC | {"macos": "11.7.1"}, "macOS 11.7.1"),
        (WINDOWS | {"build": "win32", "bits": 32}, "built for win32"),
        (WINDOWS | {"build": "win-arm64"}, "built for win-arm64"),
        ({"libc": ("glibc", "2.17")}, "glibc 2.17"),
        ({"libc": ("", "")}, "no glibc"),
        ({"machine": "aarch64", "bits": 32}, "32-bit"),
        ({"Py_GIL_DISABLED": 1}, "not the standard build"),
    ],
)
def test_a_computer_with_no_wheels_is_told_so_before_any_set_up(run, computer, told):
    pretend(run, **computer)
    with pytest.raises(SystemExit, match=told) as ended:
        run.set_up()
    assert "Python 3.11 to 3.14" in ended.value.code and run.steps == []


@pytest.mark.parametrize("computer", [WINDOWS | {"python": (3, 14, 2)}, MAC, {"python": (3, 11), "machine": "aarch64"}])
def test_a_supported_computer_is_set_up(run, computer):
    pretend(run, **computer)
    run.set_up()
    assert run.steps == ["venv", "pip"]


@pytest.mark.skipif(sys.platform == "win32", reason="The stand-in for Python is a shell script.")
@pytest.mark.parametrize(("status", "steps"), [(0, ["pip"]), (1, ["venv", "pip"])])
def test_a_venv_is_made_again_only_if_its_own_python_refuses_and_is_then_left_alone(run, status, steps):
    pretend(run)
    (python := Path(run.PYTHON)).parent.mkdir(parents=True)
    python.write_text(f"#!/bin/sh\nexit {status}\n")
    python.chmod(0o700)
    run.set_up()
    run.set_up()
    assert run.steps == steps


def test_the_script_has_none_of_the_syntax_that_old_pythons_commonly_stop_at():
    nodes = list(ast.walk(ast.parse((ROOT / "run.py").read_text(encoding="ascii"), feature_version=(3, 4))))
    assert not any(isinstance(node, ast.JoinedStr | ast.AnnAssign | ast.NamedExpr) for node in nodes)
    assert not any(getattr(node, "annotation", None) or getattr(node, "returns", None) for node in nodes)
    assert not any(isinstance(item, ast.Starred) for node in nodes for item in getattr(node, "elts", ()))


def test_the_version_needs_no_set_up(checkout, marmam):
    said = subprocess.run([sys.executable, checkout / "run.py", "--version"], capture_output=True, text=True).stdout
    assert said == marmam.text("--version") == f"marmam {__version__}\n"
    assert "--version" in marmam.text("--help") and not (checkout / ".venv").exists()


@pytest.mark.parametrize(("folder", "is_editable"), [("C:\\marmam", True), ("C:\\Hélène\\marmam", False)])
def test_windows_gets_no_editable_install_under_an_accented_path(run, folder, is_editable):
    pretend(run, **WINDOWS)
    stamp, commands = run.wanted_stamp(), []
    Path(run.VENV).mkdir()
    run.ROOT, run.wanted_stamp, run.run_step = folder, lambda: stamp, lambda _said, command, _: commands.append(command)
    run.set_up()
    assert ("-e" in commands[-1]) == is_editable


def test_on_windows_marmam_finds_its_code_and_is_left_to_handle_ctrl_c(run, monkeypatch):
    pretend(run, **WINDOWS)
    monkeypatch.setenv("PYTHONPATH", "")
    handlers = {}
    run.set_up, run.signal = lambda: None, SimpleNamespace(SIGINT="Ctrl+C", signal=handlers.setdefault)
    run.subprocess = SimpleNamespace(call=lambda _command: (os.environ["PYTHONPATH"], list(handlers)))
    assert run.main([]) == (run.ROOT, ["Ctrl+C"])


def test_the_microsoft_stores_python_keeps_records_outside_the_folder_that_goes_with_it(monkeypatch, tmp_path):
    monkeypatch.delenv("MARMAM_HOME")
    monkeypatch.setattr(home, "user_data_path", lambda *_name, **_options: tmp_path)
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_x64")
    assert home.folder() == Path.home() / ".marmam"
    (tmp_path / home.STORE_FILE).touch()  # records that are there already stay in use
    assert home.folder() == tmp_path


def test_a_fit_on_windows_without_the_runtime_says_what_to_install(monkeypatch, narwhal):
    def fit(*_arguments):
        raise ImportError("DLL load failed")

    monkeypatch.setattr(definition, "model_named", lambda _name: SimpleNamespace(fit=fit))
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    with pytest.raises(InputError, match=r"DLL load failed.*Visual C\+\+"):
        narwhal.stock.sample(1, print)


def test_redirected_output_keeps_its_symbols_under_a_legacy_code_page():
    command = [sys.executable, "-m", "marmam_ui.cli.main", "trust", NARWHAL]
    said = subprocess.run(command, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert "✓".encode() in said.stdout
