PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALLED := .venv/installed
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: study quick extended case_studies publish verify test lint calibration speed setup

study: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES)

quick: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES) --configfile config/quick.yaml

extended: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES) --configfile config/extended.yaml

case_studies publish verify: $(INSTALLED)
	$(BIN)/snakemake $@ --cores $(CORES) $(if $(CONFIG),--configfile $(CONFIG))

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses auto

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

calibration: $(INSTALLED)
	$(BIN)/python -m benchmarks.calibration

speed: $(INSTALLED)
	$(INSTALL) ".[peers]"
	$(BIN)/python -m benchmarks.speed

setup: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) ".[dev]"
	$(BIN)/python -c "import mebart; mebart.compile_kernels()"
	touch $@
