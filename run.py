"""Runs camgen or its tests from a checkout, with nothing installed but Python.

python run.py build samples/satellite.toml -o out    any camgen command
python run.py test [PYTEST OPTIONS]                  the tests
python run.py bench [TOPIC ...]                      the benchmarks
python run.py pictures                               the manual's pictures

The first run makes .venv beside this file and installs into it.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {"test": ["pytest", "-q", "-n", "auto"], "bench": ["tests.bench"], "pictures": ["docs.pictures"]}


def install(extras: str) -> None:
    stamp = VENV / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing camgen into {VENV}", file=sys.stderr)
    venv.create(VENV, with_pip=True)
    command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"]
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip says why above.")
    stamp.write_text(wanted)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is the first that an old Python meets
        sys.exit("camgen needs Python 3.11 or later.")
    if arguments and arguments[0] in TASKS:
        install("[test]")
        return subprocess.call([PYTHON, "-m", *TASKS[arguments[0]], *arguments[1:]], cwd=ROOT)
    install("")
    return subprocess.call([PYTHON, "-m", "camgen", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
