# Every path here is relative, so the folder's own name may have spaces.
export PYTHON ?= python3
DEGREE ?= 320
PY := .venv/bin/python

.PHONY: run test test-slow test-arm test-windows lint bench costs memory pictures clean installed dev

run: installed
	@$(PY) -m sdpoly coeffs --degree $(DEGREE)

test: dev
	$(PY) -m pytest -q -n auto --dist worksteal

test-slow: dev
	$(PY) -m pytest -q -n auto --dist worksteal -m "slow or hypothesis" --hypothesis-profile deep

test-arm: installed
	scripts/arm.sh

test-windows: installed
	scripts/windows.sh

lint: dev
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

bench: installed
	-$(PY) -m pip install --quiet --disable-pip-version-check python-flint
	$(PY) scripts/bench.py $(ARGS)

costs memory: installed
	$(PY) scripts/costs.py $(ARGS)

pictures: dev
	$(PY) scripts/pictures.py

clean:
	rm -rf .venv .arm .windows dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

installed:
	@sh scripts/install.sh

dev:
	@sh scripts/install.sh dev
