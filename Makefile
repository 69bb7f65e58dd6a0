PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test newest lint lean lean-findings bench

verify: .venv/installed
	$(BIN)/burntcake verify -o build/certificates

test: .venv/installed
	$(BIN)/pytest

# The tests that depend most on Python's version, on the newest that conda-forge has.
QUICK := tests/workers/test_worker_resume.py tests/cli/test_streams.py tests/cli/test_pytest_plugin.py \
	tests/formats/test_reading.py tests/geometry verifier \
	tests/workers/test_worker_cluster.py::test_a_worker_with_another_python_is_refused_and_lives
newest: .venv/installed .venv-newest/installed
	BURNTCAKE_TEST_OTHER_PYTHON="$(CURDIR)/$(BIN)/python" .venv-newest/bin/python -m pytest $(QUICK)

.venv-newest/installed: pyproject.toml
	@command -v micromamba >/dev/null || { echo "make newest needs micromamba on PATH" >&2; exit 1; }
	rm -rf .venv-newest
	micromamba create --yes --quiet --prefix "$(CURDIR)/.venv-newest" --override-channels -c conda-forge python pip
	.venv-newest/bin/python -m pip install --quiet --no-compile --editable '.[plot,cluster]' hypothesis pytest
	touch $@

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Uses the lean on PATH, or else installs one under .lean/ (3.7 GB).
lean: .venv/installed $(if $(shell command -v lean),,.lean/bin/lean)
	BURNTCAKE_TEST_LEAN=all $(BIN)/pytest tests/lean

# Lean on the two findings for six agents. CI does not run it.
lean-findings: .venv/installed $(if $(shell command -v lean),,.lean/bin/lean)
	mkdir -p build
	for name in conjecture-6 six-agents; do \
		$(BIN)/burntcake export proofs/$$name.json -o build/$$name.lean && \
		PATH="$$PATH:$(CURDIR)/.lean/bin" lean build/$$name.lean || exit 1; \
	done

.lean/bin/lean:
	@command -v micromamba >/dev/null || { echo "make lean needs Lean 4.33 or micromamba on PATH" >&2; exit 1; }
	micromamba create --yes --quiet --prefix "$(CURDIR)/.lean" --override-channels -c conda-forge lean4=4.33

# Every benchmark runs, even after one has missed its target. SageMath has an environment of its own.
BENCHMARKS := enumeration histogram scaling startup proofs patterns filling workers division division_scale \
	division_best division_grid division_many division_startup bisection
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
