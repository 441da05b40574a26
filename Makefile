# Sets up .venv and calls the tools in it. Without make, see the README.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --disable-pip-version-check
BOOK := .venv/.book
READY := .venv/.ready

.PHONY: book build test test-all refresh homework lock bench

book: $(BOOK)
	$(BIN)/lecturelib book

build: $(BOOK)
	$(BIN)/lecturelib book --no-serve

# `test` leaves out the longest sweeps, to stay under 20 minutes on two cores.
# A notebook's cells share a kernel, so --dist loadscope keeps them on one worker.
# The slowest files are collected first; left in that order, both workers finish together.
test test-all: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lecturelib book --no-serve
	$(BIN)/pytest -q -rs --numprocesses auto --dist loadscope --no-loadscope-reorder \
		--nbval --nbval-current-env \
		$(if $(filter test,$@),-m "not slow") lecturelib tests $(wildcard book/*.ipynb)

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
