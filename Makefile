PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -n auto --maxprocesses 4
# In a folder djangofmt finds only HTML, so the chart is named.
FORMAT_TEMPLATES := $(BIN)/djangofmt templates templates/pdf/_chart.svg
FORMAT_CSS_AND_JS := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno fmt --no-config --line-width 120 static/js static/*.css templates/pdf/*.css

.PHONY: bench demo test test-browser test-server test-postgresql test-package lint format install requirements

demo: install
	$(BIN)/subgrade demo --port $(PORT)

test: install
	$(PYTEST) --ignore tests/browser --ignore tests/server --ignore tests/package $(ARGS)

test-browser: install
	@sh scripts/system-packages.sh chromium
	$(PYTEST) tests/browser $(ARGS)

test-server: install
	@sh scripts/system-packages.sh postgresql redis
	$(PYTEST) tests/server $(ARGS)

# What `test` and `test-browser` run, on the other database.
test-postgresql: install
	@sh scripts/system-packages.sh postgresql chromium
	TEST_DATABASE=postgresql $(PYTEST) --ignore tests/standards --ignore tests/server --ignore tests/package $(ARGS)

test-package: install
	$(PYTEST) tests/package $(ARGS)

bench: install
	@sh scripts/system-packages.sh postgresql chromium
	$(BIN)/python -m benchmarks.speed $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(FORMAT_TEMPLATES) --check
	$(FORMAT_CSS_AND_JS) --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	DJANGO_SETTINGS_MODULE=tests.settings $(BIN)/python manage.py makemigrations --check --dry-run

format: install
	$(BIN)/ruff format .
	$(FORMAT_TEMPLATES)
	$(FORMAT_CSS_AND_JS)

install: .venv/installed
	@sh scripts/system-packages.sh pango

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Subgrade needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

# Pin what pyproject.toml asks for. Needs uv.
requirements:
	uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate pyproject.toml -o requirements.txt
