"""How a test asks for a program or an optional library.

Where it is missing the test is skipped, and the summary names it. Under `CI=true` the test fails instead,
so whatever a test asks for here, `.ci/run` must install.

    @needs("gcc")                       a mark, for a test or as `pytestmark`
    tsc = program("tsc")                the program's path, inside a test or a fixture
    yaml = library("ruamel.yaml")       the imported module
"""

import glob
import importlib
import os
import shutil

import pytest


def needs(*programs):
    """Return a mark that asks for each of the programs before the test starts."""
    return pytest.mark.needs(*programs)


def program(name, *folders):
    """Return the program's path. `folders` are glob patterns to try after PATH; the last match wins."""
    __tracebackhide__ = True
    elsewhere = [path for folder in folders for path in sorted(glob.glob(os.path.join(folder, name)))]
    return shutil.which(name) or (elsewhere[-1] if elsewhere else missing(name))


def library(name):
    """Import and return a Python module that the tests can do without."""
    __tracebackhide__ = True
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError:
        return missing(f"the Python module {name}")


def missing(what):
    """Skip the test, or fail it in CI, because `what` is not installed."""
    __tracebackhide__ = True
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail(f"{what} is not installed, and nothing may be skipped for that in CI", pytrace=False)
    pytest.skip(f"{what} is not installed", allow_module_level=True)
