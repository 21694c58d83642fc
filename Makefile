# Every target installs what it needs. Without make: pip install -e ".[dev]", then run the commands below.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXAMPLE := examples/continuous-beam.toml

.PHONY: report test lint benchmark pango clean

report: $(VENV)/.run pango
	$(BIN)/calcreport build $(EXAMPLE)

test: $(VENV)/.dev pango
	$(BIN)/python -m pytest -n auto --dist loadfile -rs

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/.benchmark pango
	$(BIN)/python benchmarks/run.py

clean:
	rm -rf build dist *.egg-info .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

APT = $$([ "$$(id -u)" = 0 ] || echo sudo) env DEBIAN_FRONTEND=noninteractive apt-get
HAS_PANGO = $(BIN)/python -c "import weasyprint" >/dev/null 2>&1

# Where Pango cannot be installed from here, calcreport still writes the HTML and names the command.
pango: $(VENV)/.run
	-@$(HAS_PANGO) || { \
	  echo "Installing Pango, which the PDF needs"; \
	  if command -v apt-get >/dev/null; then \
	    $(APT) update -qq && $(APT) install -y -qq libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0; \
	  elif command -v dnf >/dev/null; then $$([ "$$(id -u)" = 0 ] || echo sudo) dnf install -y pango; \
	  elif command -v brew >/dev/null; then brew install pango; \
	  fi; }

# Debian and Ubuntu ship Python without the module that makes an environment.
$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" || { \
	  echo "calcreport needs Python 3.11 or newer; name one, as in: make PYTHON=python3.12" >&2; exit 1; }
	@$(PYTHON) -c "import ensurepip" 2>/dev/null || ! command -v apt-get >/dev/null || { \
	  $(APT) update -qq && $(APT) install -y -qq python3-venv; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	@touch $@

$(VENV)/.dev $(VENV)/.benchmark: $(VENV)/.%: $(VENV)/.run
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[$*]"
	@touch $@
