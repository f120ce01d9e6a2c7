"""Run tests with Python for Windows under Wine: `./do test-windows [quick | PATH...]`.

It needs `wine` and `micromamba`. The first run sets up .venv/wine; delete that folder to start afresh.
Tests that need git, ruff or a POSIX shell are skipped. On Windows itself, the same tests run without Wine.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = Path(sys.prefix, "wine")
PYTHON = FOLDER / "python"
PREFIX = FOLDER / "prefix"

ALL = ["tests/engine", "tests/cli", "tests/integrations/test_doit.py", "tests/integrations/test_watch.py"]
QUICK = ["tests/engine/test_portability.py", "tests/cli/cases/check.case", "tests/cli/cases/hand-edits.case"]

# pip judges markers by the host, so pytest's colorama is named by hand.
TEST_PACKAGES = ["pytest", "colorama", "hypothesis", "jsonschema", "pip"]
# This Python's version, so that the byte code which pip compiles here serves there.
VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def wine_environment() -> dict[str, str]:
    programs = (PYTHON, PYTHON / "Scripts", PYTHON / "Library/bin")
    # Without CI, a test whose program Wine lacks is skipped.
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("PYTHON") and name != "CI"
    }
    return inherited | {
        "WINEPREFIX": str(PREFIX),
        "WINEDEBUG": "-all",
        # Use Microsoft's C runtime, which conda ships: Wine's sets no errno when a lock is taken.
        "WINEDLLOVERRIDES": "mscoree,mshtml=;ucrtbase=n,b",
        "WINEPATH": ";".join(map(windows_path, programs)),
        "PYTHONPATH": windows_path(ROOT),  # the work tree, in place of the installed copy
        "LC_ALL": "C.UTF-8",
    }


def run(*command: str | Path, env: Mapping[str, str] | None = None) -> None:
    """Run a step of the set-up, and show its output only if it fails."""
    done = subprocess.run(command, env=env, input=b"", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        sys.exit(f"{done.stdout.decode(errors='replace')}\n{command[0]} failed with status {done.returncode}")


def start_wine() -> None:
    """Start Wine's services, and create the prefix if need be. Their output would hold a pipe open."""
    PREFIX.mkdir(parents=True, exist_ok=True)
    with (FOLDER / "wine.log").open("w") as log:
        for command in (["wineserver", "--persistent"], ["wineboot"]):
            subprocess.call(command, env=wine_environment(), stdin=subprocess.DEVNULL, stdout=log, stderr=log)


def install_python(packages: list[str]) -> None:
    shutil.rmtree(PYTHON, ignore_errors=True)
    conda = ["--yes", "--root-prefix", FOLDER / "conda", "--channel", "conda-forge", "--platform", "win-64"]
    run("micromamba", "create", *conda, "--prefix", PYTHON, f"python={VERSION}")
    (PYTHON / "DLLs/_wmi.pyd").unlink(missing_ok=True)  # it crashes Wine 8, and `platform` does without
    pip, wheels = [sys.executable, "-m", "pip"], FOLDER / "wheels"
    for_windows = ["--platform", "win_amd64", "--only-binary", ":all:"]
    run(*pip, "install", *for_windows, "--upgrade", "--target", PYTHON / "Lib/site-packages", *packages)
    # Only pip for Windows, which is slow under Wine, makes tplgen.exe and doit.exe.
    shutil.rmtree(wheels, ignore_errors=True)
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", wheels, ROOT)
    run(*pip, "download", "--no-deps", *for_windows, "--dest", wheels, "doit")
    install = ["install", "--no-index", "--no-deps", "--no-compile", "--ignore-installed"]
    run("wine", "python", "-m", "pip", *install, *map(windows_path, wheels.iterdir()), env=wine_environment())


def configure_prefix() -> None:
    run("wine", "winecfg", "-v", "win10", env=wine_environment())
    share = PREFIX / "dosdevices/unc/localhost/c$"  # as Windows shares each drive
    share.parent.mkdir(parents=True, exist_ok=True)
    share.unlink(missing_ok=True)
    share.symlink_to("../../../drive_c")


def set_up() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    packages = [*project["dependencies"], *project["optional-dependencies"]["sql"], *TEST_PACKAGES]
    installed = FOLDER / "installed.txt"
    if not installed.exists() or installed.read_text().splitlines() != packages:
        print(f"setting up Wine and Python {VERSION} for Windows in {FOLDER}", flush=True)
        configure_prefix()
        install_python(packages)
        installed.write_text("\n".join(packages))


def run_tests(arguments: list[str]) -> int:
    """Run pytest, whose output is passed through a pipe: under Wine, Python cannot use a redirected file."""
    command = ["wine", "python", "-m", "pytest", "-q", "-p", "no:cacheprovider", *arguments]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=ROOT, env=wine_environment(), bufsize=0, **pipes) as pytest:
        while chunk := pytest.stdout.read(4096):
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()
    return pytest.returncode


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "arguments", nargs=argparse.REMAINDER, help="`quick`, or paths and then pytest's options"
    )
    arguments = parser.parse_args().arguments
    arguments = [*QUICK, *arguments[1:]] if arguments[:1] == ["quick"] else arguments or ALL
    if os.name == "nt":
        return subprocess.call([sys.executable, "-m", "pytest", "-q", *arguments], cwd=ROOT)
    if missing := [name for name in ("wine", "wineserver", "micromamba") if not shutil.which(name)]:
        parser.error(f"install {' and '.join(missing)} first")
    try:
        start_wine()
        set_up()
        return run_tests(arguments)
    finally:
        subprocess.call(["wineserver", "--kill"], env=wine_environment())  # this prefix's processes only


if __name__ == "__main__":
    sys.exit(main())
