"""Uses camgen as a newcomer does: installed from a wheel and from a git URL, in an empty folder.

The console is ASCII only, and the folder's name has a space, as on many Windows machines.
"""

import os
import subprocess
import sys
import tempfile
import time
import venv
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": "ascii"}


def call(*command, cwd=None, env=None):
    done = subprocess.run(command, cwd=cwd, env=os.environ | (env or {}), capture_output=True, text=True)
    if done.returncode:
        words = " ".join(map(str, command))
        sys.exit(f"In {cwd or ROOT}, {words} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def build_sample(camgen, name):
    with tempfile.TemporaryDirectory(prefix=f"my {name} ") as folder:
        start = time.perf_counter()
        call(camgen, "new", name, "job.toml", cwd=folder, env=ASCII)
        call(camgen, "build", "job.toml", "-o", "out", cwd=folder, env=ASCII)
        kinds = [path.suffix for path in Path(folder, "out").iterdir() if path.stat().st_size]
        if not {".dxf", ".stl", ".png"} <= set(kinds) or kinds.count(".nc") != kinds.count(".html"):
            sys.exit(f"{name}: build wrote only {sorted(kinds)}")
        print(f"  {name:<24}{len(kinds):>3} files {time.perf_counter() - start:6.1f} s", flush=True)


def main(work):
    venv.create(work / "venv", with_pip=True)
    pip = partial(call, work / "venv" / SCRIPTS / "python", "-m", "pip")
    camgen = work / "venv" / SCRIPTS / "camgen"

    print("From a wheel:")
    call("git", "clone", ROOT, work / "clone")
    pip("wheel", "--no-deps", "--wheel-dir", work, work / "clone")
    pip("install", *work.glob("camgen-*.whl"))
    names = [line.split()[0] for line in call(camgen, "new", cwd=work, env=ASCII).splitlines()]
    if set(names) != {path.stem for path in (work / "clone" / "samples").glob("*.toml")}:
        sys.exit(f"The wheel has only these samples: {names}")
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(partial(build_sample, camgen), names))

    print("From a git URL:")
    pip("uninstall", "--yes", "camgen")
    pip("install", f"git+{(work / 'clone').as_uri()}")
    build_sample(camgen, "satellite")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
