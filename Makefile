# Sets up .venv and calls the tools in it. Without make, see the README.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --disable-pip-version-check
BOOK := .venv/.book
READY := .venv/.ready
# A notebook's cells share a kernel, so --dist loadscope keeps them on one worker.
# The slowest files are collected first; left in that order, both workers finish together.
PYTEST := $(BIN)/pytest -q -rs --numprocesses auto --dist loadscope --no-loadscope-reorder
QUICK := tests/samplers tests/course/model tests/course/notebooks tests/course/edition \
	tests/widgets $(wildcard tests/test_*.py) lecturelib

.PHONY: book build lint quick test test-all refresh homework lock bench

book: $(BOOK)
	$(BIN)/lecturelib book

build: $(BOOK)
	$(BIN)/lecturelib book --no-serve

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

# For everyday use: no build, no browser and no grading.
quick: lint
	$(PYTEST) -m "not slow" $(QUICK)

# `test` leaves out the longest sweeps. It also compares the build's outputs with the stored ones,
# in place of running every chapter again under nbval.
test: lint
	$(BIN)/lecturelib book --no-serve
	$(PYTEST) -m "not slow" lecturelib tests

test-all: lint
	$(BIN)/lecturelib book --no-serve
	$(PYTEST) --nbval --nbval-current-env lecturelib tests $(wildcard book/*.ipynb)

refresh: $(READY)
	$(BIN)/python scripts/refresh.py

homework: $(READY)
	for set in homework/hw*/; do $(BIN)/lecturelib release $$(basename $$set) || exit; done

lock: $(READY)
	$(BIN)/uv pip compile pyproject.toml --universal --python-version 3.11 --extra dev \
		--no-annotate --custom-compile-command "make lock" -o requirements.txt

bench: $(READY)
	$(BIN)/python -m benchmarks

# The book needs far less than the tests. Both take their versions from requirements.txt.
$(BOOK): requirements.txt pyproject.toml | $(BIN)/pip
	$(PIP) --constraint requirements.txt --editable ".[book]"
	touch $@

$(READY): requirements.txt pyproject.toml | $(BIN)/pip
	$(PIP) --no-compile --requirement requirements.txt
	-$(BIN)/python -m compileall -qq -j 0 .venv/lib  # on every core, where pip would use one
	$(PIP) --no-deps --editable .
	touch $(BOOK) $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "lecturelib needs Python 3.11 or later. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv
