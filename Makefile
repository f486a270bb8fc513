# Each target sets up what it needs, in .venv. Only Python and make must be there.

PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
RUN := PATH="$(BIN):$(CURDIR)/js/node_modules/.bin:$$PATH"
INSTALL := "$(BIN)/uv" pip install --quiet --python "$(BIN)/python"
FRONT_END := $(shell find js/src -type f) js/build.js js/package-lock.json

.PHONY: lab test test-spark lint bench build recording chromium

lab: .venv/package
	$(RUN) ca-widgets lab lessons $(if $(filter 0,$(shell id -u)),-- --allow-root)

# The two workers would otherwise each start a BLAS thread for every core.
test: build chromium
	cd js && $(RUN) vitest run
	$(RUN) OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 pytest -n 2 --dist loadfile

test-spark: .venv/group-dev .venv/group-spark
	$(RUN) pytest -m spark

lint: js/node_modules/ready
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	$(RUN) lint-imports
	cd js && $(RUN) biome ci . && $(RUN) tsc

bench: build chromium .venv/group-bench
	$(RUN) python -m benchmarks
	$(RUN) python -m benchmarks.reading
	$(RUN) python -m benchmarks.browser
	$(RUN) python -m benchmarks.roles

recording: build chromium
	$(RUN) python -m scripts.record

build: js/node_modules/ready
	cd js && $(RUN) node build.js

chromium: .venv/group-dev
	$(RUN) sh scripts/get_chromium.sh

.venv/bin/uv:
	$(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check uv

# Installing the package bundles the front end.
.venv/package: pyproject.toml $(FRONT_END) | .venv/bin/uv
	$(INSTALL) --reinstall-package ca-widgets --editable ".[lab]"
	touch $@

.PRECIOUS: .venv/group-%
.venv/group-%: pyproject.toml | .venv/bin/uv
	$(INSTALL) --editable ".[lab]" --group $*
	touch $@

js/node_modules/ready: js/package-lock.json .venv/group-dev
	cd js && $(RUN) npm ci --ignore-scripts --no-audit --no-fund
	touch $@
