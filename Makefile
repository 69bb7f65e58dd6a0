PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test lint lean bench

verify: .venv/installed
	$(BIN)/burntcake verify -o build/certificates

test: .venv/installed
	$(BIN)/pytest

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Uses the lean on PATH, or else installs one under .lean/ (3.7 GB).
lean: .venv/installed $(if $(shell command -v lean),,.lean/bin/lean)
	BURNTCAKE_TEST_LEAN=all $(BIN)/pytest tests/lean

.lean/bin/lean:
	@command -v micromamba >/dev/null || { echo "make lean needs Lean 4.33 or micromamba on PATH" >&2; exit 1; }
	micromamba create --yes --quiet --prefix "$(CURDIR)/.lean" --override-channels -c conda-forge lean4=4.33

# Every benchmark runs, even after one has missed its target. SageMath has an environment of its own.
BENCHMARKS := enumeration histogram scaling startup proofs workers division division_scale bisection
bench: .venv/installed .venv-peers/installed
	@missed=0; for script in "subdivision.py .venv-peers/bin/python" $(BENCHMARKS:=.py); do \
		echo; echo "== $$script"; $(BIN)/python benchmarks/$$script || missed=1; \
	done; exit $$missed

.venv-peers/installed:
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet passagemath-graphs
	touch $@

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
