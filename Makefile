PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint build clean

demo: build  ## Solve an example
	$(BIN)/submod solve instances/depots.yaml

test: build  ## Run the tests, and a part of them again on the uncompiled sources
	$(BIN)/pytest -q -n auto
	$(BIN)/pytest -q -n auto --uncompiled

lint: .venv/installed  ## Check style and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

build: .venv/installed  ## Recompile the modules that changed
	@$(BIN)/python setup.py --quiet build_ext --inplace

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet "setuptools>=77" "cython>=3.1"
	$(BIN)/pip install --quiet --no-build-isolation --editable ".[dev]" --config-settings editable_mode=compat
	@touch $@

clean:  ## Remove what the build made
	rm -rf .venv .venv-bench build dist *.egg-info
	find submod_cli -name '*.so' -delete
