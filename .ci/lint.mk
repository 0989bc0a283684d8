# The linters. `make lint` checks everything, and `make lint FILES='lib/io ch/query.c'` only those
# files and folders.

FILES ?= $(wildcard include lib ch simd examples test bench .ci pkgconfig setup.py)
LINTED = $(shell find $(FILES) -type f \( $(1) \) | sort)
SCRIPTS_OF = $(shell grep -rlE '^.!/.*\b$(1)$$' $(FILES))

C_FILES = $(call LINTED,-name '*.[ch]' -o -name '*.cc' -o -name '*.cpp' -o -name '*.hpp')
PYTHON_FILES = $(sort $(call LINTED,-name '*.py') $(call SCRIPTS_OF,python3))
SHELL_FILES = $(sort $(call LINTED,-name '*.sh') $(call SCRIPTS_OF,(ba)?sh))
JAVA_FILES = $(call LINTED,-name '*.java')
TYPED_FILES = $(foreach file,$(filter-out test/%,$(PYTHON_FILES)), \
	$(if $(filter test_%,$(notdir $(file))),,$(file)))

# How far the static analyzer explores each function. Its own default, 225000, takes much longer.
ANALYZER_NODES ?= 30000
TIDY_FLAGS = -Iinclude -I. -D_DEFAULT_SOURCE $(if $(filter examples/sim/%,$*),-D_GNU_SOURCE) \
	-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES) \
	$(if $(filter %.c,$*),-std=c11,-std=c++17) $(if $(filter %_avx2.c,$*),-mavx2)

.PHONY: lint lint-format lint-tidy lint-flake8 lint-types lint-shell lint-java format
lint: lint-format lint-tidy lint-flake8 lint-types lint-shell lint-java

format:
	$(if $(C_FILES),@clang-format -i $(C_FILES))

lint-format:
	$(if $(C_FILES),@clang-format --dry-run --Werror $(C_FILES))

# One target for each source, so that -j spreads them. Headers are checked where they are included.
lint-tidy:
	$(if $(filter-out %.h %.hpp,$(C_FILES)),@$(MAKE) --no-print-directory --keep-going \
		$(addsuffix .tidy,$(filter-out %.h %.hpp,$(C_FILES))))

%.tidy:
	@clang-tidy --quiet $* -- $(TIDY_FLAGS) -fno-caret-diagnostics

lint-flake8:
	$(if $(PYTHON_FILES),@flake8 $(PYTHON_FILES))

lint-types:
	$(if $(strip $(TYPED_FILES)),@mypy $(TYPED_FILES))

lint-shell:
	$(if $(SHELL_FILES),@shellcheck --external-sources $(SHELL_FILES))

# The rules that build Java add the compiler's own warnings.
lint-java:
	$(if $(JAVA_FILES),@checkstyle -c .ci/checkstyle.xml $(JAVA_FILES))
