# Everything is installed into .venv, at the versions in constraints.txt where they can be had.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python scripts/install.py $(VENV)/install.log
DENO_LINT := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint --no-config

# Packages are installed without bytecode, so Python must be free to write what it needs.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint kernels constraints

run: $(VENV)/installed-run
	$(BIN)/depotwise dashboard $(ARGS)

test: $(VENV)/installed-test
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup $(ARGS)

lint: $(VENV)/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(DENO_LINT) assets/styles/report assets/styles/timeline
	@# The map's scripts share one scope, so they are checked as the one script that a page gets.
	cat assets/styles/map/*.js | $(DENO_LINT) --ext js -

# Compiles the search now rather than on its first use.
kernels: $(VENV)/installed-test
	$(BIN)/python -c 'from depotwise.solvers.search.driver import load_kernels; load_kernels(); load_kernels(True)'

# Records what .venv holds. Run it after upgrading packages there and passing the tests.
constraints:
	{ echo "# The tested versions, written by 'make constraints'."; \
	  $(BIN)/python -m pip list --format freeze --exclude depotwise --exclude pip --exclude setuptools; \
	} > constraints.txt

$(VENV)/installed-run: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Depotwise into $(VENV). This takes a minute or two, once."
	@$(INSTALL) roads
	@touch $@

$(VENV)/installed-test: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Depotwise and its test tools into $(VENV)."
	@$(INSTALL) test
	@touch $@ $(VENV)/installed-run

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Depotwise needs Python 3.11 or newer. Name one, as in: make run PYTHON=python3.12")'
	@$(PYTHON) -m venv $(VENV) || { echo "$(PYTHON) cannot make $(VENV). On Debian and Ubuntu, install python3-venv." >&2; exit 1; }
	@# The pip that came with Python will do, and a failure of the network is explained by the next step.
	@$(BIN)/python -m pip install --quiet --retries 0 --upgrade pip >/dev/null 2>&1 || true
