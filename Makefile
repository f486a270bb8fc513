# Each target sets up what it needs, in .venv. Only Python and make must be there.

PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
RUN := PATH="$(BIN):$(CURDIR)/js/node_modules/.bin:$$PATH"
INSTALL := "$(BIN)/uv" pip install --quiet --python "$(BIN)/python"
OLDEST := $(CURDIR)/.venv/oldest
# Two workers would otherwise each start a BLAS thread for every core.
IN_PARALLEL := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 pytest -n 2 --dist loadgroup
FRONT_END := $(shell find js/src -type f ! -name generated.ts) js/build.js js/package-lock.json

# Without bytecode, each of the tests' many kernels compiles pandas again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: lab test test-oldest test-browsers test-spark test-quarto lint calibrate bench build pictures chromium

lab: .venv/package
	$(RUN) ca-widgets lab lessons $(if $(filter 0,$(shell id -u)),-- --allow-root)

test: build chromium
	cd js && $(RUN) vitest run
	$(RUN) $(IN_PARALLEL)

# The library's tests, and a drag in a notebook.
test-oldest: build chromium .venv/oldest/ready
	PATH="$(OLDEST)/bin:$$PATH" $(IN_PARALLEL) tests/browser/test_hosts.py::test_notebook_7 \
		$(filter-out tests/browser/% tests/lessons/%,$(shell find tests -name 'test_*.py')) \
		ca_widgets

# WebKit needs a screen.
test-browsers: build
	$(RUN) sh scripts/get_browsers.sh .venv
	$(RUN) SE_OFFLINE=true SE_AVOID_STATS=true xvfb-run -a -s "-screen 0 1280x1100x24" \
		pytest -m browsers tests/browser/test_other_browsers.py

test-spark: .venv/group-dev .venv/group-spark
	$(RUN) pytest -m spark

test-quarto: build chromium
	$(RUN) sh scripts/get_quarto.sh .venv
	$(RUN) pytest -m quarto tests/browser/test_documents.py

lint: js/node_modules/ready
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	$(RUN) lint-imports
	$(RUN) python -m scripts.message_types
	cd js && $(RUN) biome ci . && $(RUN) tsc

calibrate: .venv/group-dev
	$(RUN) OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 python -m calibration

bench: build chromium .venv/group-bench
	$(RUN) python -m benchmarks
	$(RUN) python -m benchmarks.reading
	$(RUN) python -m benchmarks.browser
	$(RUN) python -m benchmarks.first_map
	$(RUN) python -m benchmarks.roles
	$(RUN) python -m benchmarks.remembering
	$(RUN) python -m benchmarks.inference

pictures: build chromium
	$(RUN) python -m scripts.record
	$(RUN) python -m scripts.pictures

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

# Every dependency and extra at its floor.
.venv/oldest/ready: pyproject.toml | .venv/bin/uv
	"$(BIN)/uv" venv --quiet --clear --python "$(BIN)/python" "$(OLDEST)"
	"$(BIN)/uv" pip compile --quiet --python "$(BIN)/python" --resolution lowest-direct \
		--no-deps --all-extras pyproject.toml --output-file "$(OLDEST)/floors.txt"
	"$(BIN)/uv" pip install --quiet --python "$(OLDEST)" \
		--requirements "$(OLDEST)/floors.txt" --editable . --group oldest
	touch $@

js/node_modules/ready: js/package-lock.json .venv/group-dev
	cd js && $(RUN) npm ci --ignore-scripts --no-audit --no-fund
	touch $@
