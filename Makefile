PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

# The tests start hundreds of processes, and each would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install dev run test faults lint lab bench

install: .venv/.compiled
dev: .venv/.installed-dev

run: install
	@exec $(BIN)/ospfweb serve $(if $(PORT),--port $(PORT))

test: dev .venv/.compiled
	$(PYTEST) -m "not faults" $(ARGS)

faults: dev .venv/.compiled
	$(PYTEST) -m faults tests/system $(ARGS)

lab: dev .venv/.compiled
	$(BIN)/pytest tests/lab

bench: dev
	$(BIN)/python -m benchmarks $(ARGS)

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@# As a module, so that our tests come before the package of that name which TextFSM installs.
	$(BIN)/python -m mypy
	$(BIN)/lint-imports
	npx --yes @biomejs/biome@2.6.11 lint --error-on-warnings

.venv/.installed: pyproject.toml constraints.txt
	@test -x $(BIN)/pip || $(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))' \
		|| { echo "The pinned dependencies need Python 3.11 to 3.14; try make PYTHON=python3.11" >&2; exit 1; }
	@echo "Installing into .venv; the first time takes a minute or two." >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(PIP) --editable .
	@touch $@

.venv/.installed-dev: .venv/.installed
	@$(PIP) --editable '.[dev]'
	@# A test compares loads with pyNTM's. It pins an old networkx, but works with ours.
	@$(PIP) --no-deps pyNTM==5.0.0
	@touch $@

.venv/.compiled: .venv/.installed $(wildcard checker/*/compil*.py)
	@$(BIN)/python -m ospfweb compile
	@touch $@
