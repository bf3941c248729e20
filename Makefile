PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: help install demo test lint bench

help:
	@echo "make demo      run the site on invented companies (PORT=8000)"
	@echo "make test      run the tests on SQLite (ARGS= goes to pytest)"
	@echo "make lint      check style, types, imports and migrations"
	@echo "make bench     measure speed and memory against the targets (ARGS= names single rows)"
	@echo "make install   only install, into .venv"

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "Optionsbok needs Python 3.11 or later. Name one, as in: make $(MAKECMDGOALS) PYTHON=python3.12" >&2; \
		exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.[dev]'
	@touch $@

demo: install
	@$(BIN)/python -c 'from config.catalogue import compile_catalogue; compile_catalogue()'
	@OPTIONSBOK_HOME="$${OPTIONSBOK_HOME:-.data}" exec $(BIN)/optionsbok demo --port $(PORT) $(ARGS)

test: install
	env -u DATABASE_URL -u REDIS_URL $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	env -u DATABASE_URL -u REDIS_URL DJANGO_SETTINGS_MODULE=tests.settings \
		$(BIN)/python manage.py makemigrations --check --dry-run

bench: install
	$(BIN)/python -m tests.benchmarks $(ARGS)
