# Each target sets up what it needs in .venv, given only Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
# The tests run in parallel processes, so each keeps to one thread. Many start another process,
# which should not have to compile the source again.
PYTEST := env -u PYTHONDONTWRITEBYTECODE OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto

.PHONY: demo test test-slow laws lint docs surface score bench

demo: .venv/.installed
	$(BIN)/iow demo
	@echo; echo "To use these commands, first run: source $(BIN)/activate"

test: .venv/.tested
	$(PYTEST) -m "not slow"

test-slow: .venv/.tested
	$(PYTEST) -m slow

laws: .venv/.tested
	IOW_LAWS=$(or $(EXAMPLES),50) $(PYTEST) tests/laws

lint: .venv/.linted
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.tested
	$(BIN)/python docs/generate.py
	$(BIN)/python -m tests.manual

surface: .venv/.installed
	$(BIN)/python -m tests.surface

score: .venv/.installed
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python ../shared/data/published/score.py $(ONLY)

bench: .venv-bench/.installed
	.venv-bench/bin/python -m compileall -q ioanalytics warehouse
	.venv-bench/bin/python -m benchmarks.speed $(ONLY)

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/.tested: .venv/.installed
	$(BIN)/pip install -q -e '.[test]'
	touch $@

.venv/.linted: .venv/.installed
	$(BIN)/pip install -q -e '.[lint]'
	touch $@

.venv-bench/.installed: pyproject.toml benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install -q -e . -r benchmarks/requirements.txt
	touch $@
