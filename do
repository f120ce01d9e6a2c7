#!/bin/sh
# Hands over to doit, in a virtual environment that is made when needed: ./do list
set -eu
cd "$(dirname "$0")"
venv=${TPLGEN_VENV:-.venv}
if ! cmp -s pyproject.toml "$venv/installed.toml"; then
    "${PYTHON:-python3}" -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
    cp pyproject.toml "$venv/installed.toml"
fi
PATH=$(cd "$venv/bin" && pwd):$PATH
exec doit "$@"
