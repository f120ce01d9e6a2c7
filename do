#!/bin/sh
# Hands over to doit, in a virtual environment that is made when needed: ./do list
exec "${PYTHON:-python3}" "$(dirname "$0")/do.py" "$@"
