PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: build tables demo test lint bench clean

# Brings the extensions up to date; only what has changed is compiled again.
build: $(VENV)/installed
	$(BIN)/python -m build_tools.checkout --packages

demo: build
	$(BIN)/formc examples/harmonic.frm -o build/harmonic.so
	$(BIN)/formc -q build/harmonic.so

test: build
	$(BIN)/pytest -n auto

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $$(find runtime transpiler -name '*.pyx' -o -name '*.pxd')
	cd build/tree && $(BIN)/mypy --config-file ../../pyproject.toml -p formc

bench: build
	$(BIN)/pytest benchmarks --benchmark-only --benchmark-columns=median,min,rounds

# Derives the tables of summer and harmpol up to WEIGHT into build/tables. Only the run for
# weight 6 replaces those that the package ships.
WEIGHT ?= 6
tables: build
	mkdir -p build/tables
	cd build/tables && $(BIN)/formc -q -p $(abspath packages) -d WEIGHT=$(WEIGHT) \
		$(abspath packages)/derive/derive.frm
ifeq ($(WEIGHT),6)
	cp build/tables/[hs]tab[1-6].h packages/tables
endif

clean:
	rm -rf build dist $(VENV) transpiler/syntax/tables.py
	find runtime transpiler packages -name '*.so' -delete

$(VENV)/installed: pyproject.toml setup.py
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
