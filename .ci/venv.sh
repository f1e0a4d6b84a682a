# shellcheck shell=bash
# Sourced from the repository's root: activates target/venv, with the development tools in it.

venv=target/venv
if ! cmp -s pyproject.toml $venv/pyproject.toml; then
    "${PYTHON:-python3}" -m venv --clear $venv
fi
# Windows keeps a virtual environment's programs in Scripts.
if [ -d $venv/Scripts ]; then source $venv/Scripts/activate; else source $venv/bin/activate; fi
if [ ! -f $venv/pyproject.toml ]; then
    python -m pip install --quiet 'pip>=25.1'
    python -m pip install --quiet --group dev
    cp pyproject.toml $venv/
fi
