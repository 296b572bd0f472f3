PYTHON ?= python3
VENV ?= .venv
INSTALL := $(VENV)/bin/python -m pip install --quiet --no-compile --editable
# Most of the libraries' modules are never imported, so only those that a build imports are compiled ahead.
# Where Python may write no bytecode, as in many containers, each command would else compile them again.
unexport PYTHONDONTWRITEBYTECODE
COMPILE := $(VENV)/bin/python -m compileall -q app assemblies checks exporters geometry sizing; \
	$(VENV)/bin/python -c "from gearwright import command_line, pipeline; pipeline.load_libraries()" 2>/dev/null || true
PYTEST := $(VENV)/bin/pytest --numprocesses=auto --dist=loadfile --no-loadscope-reorder

.PHONY: demo test test-slow lint setup

demo: $(VENV)/.runs
	$(VENV)/bin/gearwright build wrench

test: setup
	$(PYTEST) -m "not slow"

test-slow: setup
	-bash tests/support/install_browser.sh
	-bash tests/support/install_slicer.sh
	$(PYTEST) -m slow

lint: setup
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	VENV=$(VENV) bash .ci/typecheck

setup: $(VENV)/.installed

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

# What running needs.
$(VENV)/.runs: pyproject.toml | $(VENV)/pyvenv.cfg
	$(INSTALL) .
	@$(COMPILE)
	touch $@

# That, and the tools of testing and linting.
$(VENV)/.installed: pyproject.toml | $(VENV)/pyvenv.cfg
	$(INSTALL) ".[dev]"
	@$(COMPILE)
	touch $@ $(VENV)/.runs
