# Every path here is relative, so the folder's own name may have spaces.
PYTHON ?= python3
DEGREE ?= 320
PY := .venv/bin/python
INSTALL := $(PY) -m pip install --quiet --disable-pip-version-check

.PHONY: run test test-slow test-arm lint bench costs memory pictures clean

run: .venv/.installed
	@$(PY) -m sdpoly coeffs --degree $(DEGREE)

test: .venv/.dev
	$(PY) -m pytest -q -n auto --dist worksteal

test-slow: .venv/.dev
	$(PY) -m pytest -q -n auto --dist worksteal -m "slow or hypothesis" --hypothesis-profile deep

test-arm: .venv/.installed
	scripts/arm.sh

lint: .venv/.dev
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

bench: .venv/.installed
	-$(INSTALL) python-flint
	$(PY) scripts/bench.py $(ARGS)

costs memory: .venv/.installed
	$(PY) scripts/costs.py $(ARGS)

pictures: .venv/.dev
	$(PY) scripts/pictures.py

clean:
	rm -rf .venv .arm dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

# Set-up talks on standard error, so that `make run > counts.csv` holds only counts.
.venv/.installed: pyproject.toml
	@echo "Setting up .venv" >&2
	@$(PYTHON) -m venv .venv >&2
	@$(INSTALL) --editable . >&2
	@$(PY) -m compileall -q sdpoly >&2
	@echo "For the command sdpoly in this shell, run: . scripts/setup.sh" >&2
	@touch $@

.venv/.dev: .venv/.installed
	$(INSTALL) --editable ".[dev]"
	@touch $@
