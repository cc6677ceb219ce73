PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: build tables demo test lint bench fuzz asan clean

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

# About an hour. FORM_BENCH names a clone of form-bench, and ONLY="-k name" picks a part.
bench: build
	$(BIN)/pip install --quiet matplotlib
	$(BIN)/pytest benchmarks --benchmark-columns=median,min,rounds $(ONLY)
	$(BIN)/python benchmarks/chart.py

CASES ?= 5000
fuzz: build
	for target in preprocessor parser saved; do $(BIN)/python tests/fuzz/$$target.py --cases $(CASES) || exit; done

# The tests under AddressSanitizer. The next `make build` puts the ordinary extensions back.
asan: export FORMC_CFLAGS = -fsanitize=address -fno-omit-frame-pointer -O1 -g1
asan: export ASAN_OPTIONS = detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=32
asan: SANITIZED = LD_PRELOAD="$$($(CC) -print-file-name=libasan.so)"
asan: $(VENV)/installed
	$(BIN)/python -m build_tools.checkout
	$(SANITIZED) $(BIN)/python -m build_tools.checkout --packages
	$(SANITIZED) $(BIN)/pytest -n auto -m "not measures_memory" $(ONLY)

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
