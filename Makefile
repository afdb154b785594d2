PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
NPX := npx --yes --package
SCRIPTS := wli/ui/board/js
JS_STYLE := --indent-style=space --line-width=120

.PHONY: run quick test test-all lint docs bench

run: .venv/has-runtime
	$(BIN)/wli $(ARGS)

quick: .venv/has-requirements
	$(PYTEST) $(addprefix tests/,solvers weights designs theory lines record) tests/test_completion*.py tests/test_lifting.py $(ARGS)

test: .venv/has-requirements
	$(PYTEST) $(ARGS)

test-all: .venv/has-requirements
	$(PYTEST) --slow $(ARGS)

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(NPX) @biomejs/biome@2.6.11 biome check $(JS_STYLE) --error-on-warnings $(SCRIPTS)
	$(NPX) typescript@7.1.2 tsc --noEmit --allowJs --checkJs --strict --target es2022 --module es2022 $(SCRIPTS)/*.js

docs: .venv/has-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --doctree-dir build/doctrees docs build/docs $(ARGS)

bench: .venv/has-bench
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wli needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-runtime: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/has-requirements: requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --requirement requirements.txt
	touch $@

.venv/has-%: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
