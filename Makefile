PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test lint

verify: .venv/installed
	$(BIN)/burntcake verify -o build/certificates

test: .venv/installed
	$(BIN)/pytest

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
