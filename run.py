"""Set marmam up in .venv and run it.

    python3 run.py              serve the dashboard on localhost
    python3 run.py test [...]   run the tests; further arguments go to pytest
    python3 run.py ARGS         run `marmam ARGS`

Standard library only. Set-up messages go to standard error.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
STAMP = VENV / "marmam-installed"
MINIMUM_PYTHON = (3, 11)


def run_step(description: str, command: "list[str]", advice: str) -> None:
    print(description, file=sys.stderr, flush=True)
    if subprocess.call(command, stdout=sys.stderr, cwd=ROOT) != 0:
        sys.exit("Set-up failed. " + advice)


def wanted_stamp() -> str:
    """Changes when the requirements do, or when the checkout moves."""
    content = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    return hashlib.sha256(content + os.fsencode(ROOT)).hexdigest()


def set_up() -> None:
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() == wanted_stamp():
        return
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    if not PYTHON.exists() or subprocess.run([*pip, "--version"], capture_output=True).returncode != 0:
        if sys.version_info < MINIMUM_PYTHON:
            sys.exit("marmam needs Python 3.11 or newer; this is " + sys.version.split()[0] + ".")
        advice = "On Debian or Ubuntu, install the package python3-venv, then run this again."
        run_step("Making .venv ...", [sys.executable, "-m", "venv", "--clear", str(VENV)], advice)
    run_step(
        "Installing what is missing (a few minutes the first time) ...",
        [*pip, "install", "--quiet", "-r", "requirements.txt", "-e", "."],
        "Installing needs the internet once. Check the connection, then run this again.",
    )
    STAMP.write_text(wanted_stamp())


def main(arguments: "list[str]") -> int:
    set_up()
    if arguments[:1] == ["test"]:
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", "-n", "2", "--dist", "loadfile", *arguments[1:]]
    else:
        command = [str(PYTHON), "-m", "marmam_ui.cli.main", *(arguments or ["serve"])]
    if os.name == "nt":  # Windows has no true exec
        return subprocess.call(command)
    os.execv(command[0], command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
