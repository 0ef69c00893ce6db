"""Set marmam up in .venv and run it. On Windows, type `py` in place of `python3`.

    python3 run.py              serve the dashboard on localhost
    python3 run.py test [...]   run the tests; further arguments go to pytest
    python3 run.py ARGS         run `marmam ARGS`

Standard library only. Set-up messages go to standard error. Even Python 2.7 must be able to read this file and say that
it is too old, so it has no annotations, f-strings or pathlib.
"""

import hashlib
import os
import platform
import re
import signal
import subprocess
import sys
import sysconfig

ROOT = os.path.dirname(os.path.realpath(__file__))
VENV = os.path.join(ROOT, ".venv")
PYTHON = os.path.join(VENV, *(("Scripts", "python.exe") if os.name == "nt" else ("bin", "python")))
STAMP = os.path.join(VENV, "marmam-installed")
# Where every pin of requirements.txt has a wheel. CONTRIBUTING.md says how to check this after changing them.
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
OLDEST_MACOS, OLDEST_GLIBC = (12,), (2, 28)


def dotted(version):
    return ".".join(map(str, version))


def numbered(text):
    return tuple(map(int, re.findall(r"\d+", text)))


def obstacle():
    """Why the pinned packages cannot be installed with this Python, or None."""
    system, machine, is_64_bit = platform.system(), platform.machine().lower(), sys.maxsize > 2**32
    if system == "Darwin" and machine != "arm64":
        return "this is an Intel Mac, or a Python made for one"
    if not OLDEST_PYTHON <= tuple(sys.version_info[:2]) <= NEWEST_PYTHON:
        return "this is Python " + dotted(sys.version_info[:2])
    if platform.python_implementation() != "CPython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "this is not the standard build of Python"
    if system == "Windows":  # Python's build counts, not the processor's
        build = sysconfig.get_platform()
        return None if build == "win-amd64" else "this Python is built for " + build
    if system == "Darwin":
        release = platform.mac_ver()[0]
        return None if numbered(release) >= OLDEST_MACOS else "this is macOS " + release
    if system != "Linux" or machine not in ("x86_64", "aarch64") or not is_64_bit:
        return "this is " + ("" if is_64_bit else "a 32-bit Python on ") + system + " " + machine
    library, release = platform.libc_ver()
    if library != "glibc" or numbered(release) < OLDEST_GLIBC:
        return "this Linux has " + ("glibc " + release if library == "glibc" else "no glibc")
    return None


def require_support():
    if obstacle() is None:
        return
    newest = dotted(NEWEST_PYTHON)
    lines = [
        "marmam cannot be installed here: " + obstacle() + ".",
        "It needs a standard 64-bit Python " + dotted(OLDEST_PYTHON) + " to " + newest + ", on one of:",
        "  Windows, with the x64 build of Python",
        "  macOS " + dotted(OLDEST_MACOS) + " or newer, on Apple silicon",
        "  Linux on x86-64 or ARM, with glibc " + dotted(OLDEST_GLIBC) + " or newer",
        "On one of those, install Python " + newest + " (python.org) beside any other, then run:",
        "  " + ("py -" if platform.system() == "Windows" else "python") + newest + " run.py",
        "Any other computer can join, in its browser, one that runs: run.py serve --share",
    ]
    sys.exit("\n".join(lines))


def read(*path):
    with open(os.path.join(ROOT, *path), "rb") as file:
        return file.read()


def run_step(description, command, advice):
    sys.stderr.write(description + "\n")
    sys.stderr.flush()
    if subprocess.call(command, stdout=sys.stderr, cwd=ROOT) != 0:
        sys.exit("Set-up failed. " + advice)


def wanted_stamp():
    """Changes when the requirements do, or when the checkout moves."""
    place = ROOT if isinstance(ROOT, bytes) else os.fsencode(ROOT)
    return hashlib.sha256(read("requirements.txt") + read("pyproject.toml") + place).hexdigest().encode()


def has_usable_venv():
    """An earlier attempt may have left one with no pip, or with a Python that has no wheels."""
    check = [PYTHON, "-B", "-c", "import pip, run; run.require_support()"]
    with open(os.devnull, "wb") as nowhere:
        return os.path.exists(PYTHON) and subprocess.call(check, stderr=nowhere, cwd=ROOT) == 0


def set_up():
    if os.path.exists(PYTHON) and os.path.exists(STAMP) and read(STAMP) == wanted_stamp():
        return
    if not has_usable_venv():
        require_support()
        advice = "On Debian or Ubuntu, install the package python3-venv, then run this again."
        run_step("Making .venv ...", [sys.executable, "-m", "venv", "--clear", VENV], advice)
    # On Windows, Python 3.11 misreads the path of an editable install unless it is plain ASCII, and may not start.
    editable = [] if platform.system() == "Windows" and re.search("[^ -~]", ROOT) else ["-e", "."]
    run_step(
        "Installing what is missing (a few minutes the first time) ...",
        [PYTHON, "-m", "pip", "--disable-pip-version-check", "install", "--quiet", "-r", "requirements.txt"] + editable,
        "The reason is above. Installing needs the internet once: if pip could not connect, try again when it can.",
    )
    with open(STAMP, "wb") as file:
        file.write(wanted_stamp())


def main(arguments):
    if arguments == ["--version"]:  # needs no set-up
        print("marmam " + re.findall('__version__ = "(.+)"', read("marmam_core", "__init__.py").decode("utf-8"))[0])
        return 0
    set_up()
    if arguments[:1] == ["test"]:
        os.chdir(ROOT)
        command = [PYTHON, "-m", "pytest", "-n", "2", "--dist", "loadfile"] + arguments[1:]
    else:
        command = [PYTHON, "-m", "marmam_ui.cli.main"] + (arguments or ["serve"])
    # The editable install's own pointer to this folder may be missing, and iCloud hides it from Python.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [ROOT, os.environ.get("PYTHONPATH")]))
    if platform.system() == "Windows":  # it has no true exec
        # Ctrl+C reaches marmam too. If it ended the wait here, marmam would be killed before it had stopped.
        signal.signal(signal.SIGINT, lambda *_: None)
        return subprocess.call(command)
    os.execv(command[0], command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
