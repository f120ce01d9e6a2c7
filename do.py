"""Run doit in a virtual environment that is made when needed: `python do.py list`.

`./do` does the same from a POSIX shell. TPLGEN_VENV names the environment's folder (default: .venv).
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / (os.environ.get("TPLGEN_VENV") or ".venv")
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")


def install() -> None:
    """Install the project, unless that was done since pyproject.toml last changed."""
    wanted, installed = (ROOT / "pyproject.toml").read_bytes(), VENV / "installed.toml"
    if installed.exists() and installed.read_bytes() == wanted:
        return
    pip = [PROGRAMS / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    for command in ([sys.executable, "-m", "venv", VENV], [*pip, "--editable", ".[dev]"]):
        if status := subprocess.call(command):
            sys.exit(status)
    installed.write_bytes(wanted)


def main() -> int:
    os.chdir(ROOT)
    install()
    os.environ["PATH"] = f"{PROGRAMS}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
    command = [PROGRAMS / "doit", *sys.argv[1:]]
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # doit gets the Ctrl-C too; wait for it
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())
