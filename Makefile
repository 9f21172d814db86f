# stresspipe. `make setup demo` and `make setup test` are the ways in; see README.md.
#
#   all        build the tools into bin/; solve-mpi too if PETSc is found, unless PETSC= is given
#   setup      install the Debian packages that are missing
#   demo       run the main job on a bundled part
#   test       run the tests; TESTS=tests/linear.bats picks some
#   test-mpi   run those of solve-mpi, which need PETSc
#   sanitize   the tests under AddressSanitizer and UndefinedBehaviorSanitizer
#   fuzz       run the libFuzzer targets; FUZZ=deck picks some, FUZZ_SECONDS=600 times each
#   lint       warnings, layout, static analysis, manual pages and layering
#   bench      time the tools
#   validate   compare them with reference solutions

BUILD ?= .build/release
BIN ?= bin
TESTS ?= tests
FUZZ ?= deck model msh results
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
CFLAGS ?= -O3 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
SP_CPPFLAGS = -Ilib -isystem /usr/include/suitesparse -D_XOPEN_SOURCE=700 $(CPPFLAGS)
# ISO mode would forbid the fused multiply-adds that the AVX2 clones of the kernels rely on.
SP_CFLAGS = -std=c11 -fopenmp -fno-math-errno -ffp-contract=fast $(WARNINGS) $(CFLAGS)
SP_LIBS = -Wl,--as-needed -lcholmod -lopenblas -lz -lm $(LDLIBS)
SP_ENV = SP_BIN="$(abspath $(BIN))" SP_BUILD="$(abspath $(BUILD))" PATH="$(abspath $(BIN)):$$PATH"

# What needs PETSc is kept out of the library, and is left alone where PETSc is missing.
PETSC_PACKAGES ?= PETSc mpi
PETSC := $(shell pkg-config --exists $(PETSC_PACKAGES) 2>/dev/null && echo found)
PETSC_CPPFLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I $(PETSC_PACKAGES)))
PETSC_LIBS = $(shell pkg-config --libs $(PETSC_PACKAGES))
MPI_SOURCES := $(wildcard lib/mpi/*.c cmd/mpi/*.c)
MPI_OBJECTS = $(MPI_SOURCES:%.c=$(BUILD)/%.o)

SOURCES := $(filter-out $(MPI_SOURCES),$(wildcard lib/*/*.c cmd/*.c tests/*/*.c))
HEADERS := $(wildcard lib/*/*.h cmd/*.h tests/*/*.h)
SCRIPTS := $(shell grep -lIs '^.!/' bin/*) bin/stresspipe.sh
LIBRARY = $(BUILD)/libstresspipe.a
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)
BUILDABLE = $(OBJECTS) $(if $(PETSC),$(MPI_OBJECTS))
TOOLS = $(patsubst cmd/%.c,$(BIN)/%,$(wildcard cmd/*.c))
TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c tests/tools/*.c))
FUZZERS = $(FUZZ:%=$(BUILD)/tests/fuzz/%)
TEST_SUPPORT = $(filter $(BUILD)/tests/support/%,$(OBJECTS))

.PHONY: all tools units objects setup demo test test-mpi sanitize fuzz fuzzers bench validate clean
.PHONY: lint lint-warnings lint-format lint-tidy lint-shell lint-manual lint-layers
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

# Building

all: tools $(if $(PETSC),$(BIN)/solve-mpi)

tools: $(TOOLS) $(SCRIPTS:bin/%=$(BIN)/%)

units: $(TEST_PROGRAMS)

objects: $(BUILDABLE)

fuzzers: $(FUZZERS)

# When setup is asked for, whatever needs its packages waits for it, also under -j.
AFTER_SETUP = $(filter setup,$(MAKECMDGOALS))

$(BUILD)/%.o: %.c Makefile | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(CC) $(SP_CPPFLAGS) $(SP_CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/tests/%.o $(BUILD)/tests/%.tidy: SP_CPPFLAGS += -Itests

$(LIBRARY): $(filter $(BUILD)/lib/%,$(OBJECTS))
	@rm -f $@
	@$(AR) rcs $@ $^

$(TOOLS): $(BIN)/%: $(BUILD)/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(SP_CFLAGS) $(LDFLAGS) -o $@ $^ $(SP_LIBS)

$(MPI_OBJECTS) $(MPI_OBJECTS:.o=.tidy): private SP_CPPFLAGS += $(PETSC_CPPFLAGS)

$(BIN)/solve-mpi: $(MPI_OBJECTS) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(SP_CFLAGS) $(LDFLAGS) -o $@ $^ $(PETSC_LIBS) $(SP_LIBS)

$(TEST_PROGRAMS): %: %.o $(TEST_SUPPORT) $(LIBRARY)
	$(CC) $(SP_CFLAGS) $(LDFLAGS) -o $@ $^ $(SP_LIBS)

$(FUZZERS): %: %.o $(BUILD)/tests/fuzz/target.o $(LIBRARY)
	$(CC) $(SP_CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $(filter %.o,$^) $(LIBRARY) $(SP_LIBS)

$(BUILD)/tests/fuzz/model: $(BUILD)/tests/fuzz/model_mutator.o

# A script runs the tools in its own folder, so another folder needs its own copy.
ifneq ($(abspath $(BIN)),$(abspath bin))
$(SCRIPTS:bin/%=$(BIN)/%): $(BIN)/%: bin/%
	@mkdir -p $(@D)
	cp $< $@
endif

clean:
	rm -rf .build $(TOOLS) $(BIN)/solve-mpi

-include $(BUILDABLE:.o=.d)

# Setting up. A library counts as present if a program links with it, however it was installed.
# The compiler comes first, since the other checks need it.

setup:
	@links() { \
	    echo "int main(void) { return !$$2; }" | $(CC) $(SP_CPPFLAGS) -fopenmp -include "$$1" \
	        -x c - $(LDFLAGS) -o "$$probe" $$3 2>/dev/null; \
	}; \
	install() { \
	    [ $$# -gt 0 ] || return 0; \
	    command -v apt-get >/dev/null || { echo "Install the equivalents of: $$*" >&2; exit 1; }; \
	    echo "Installing $$*"; \
	    sudo=; [ "$$(id -u)" = 0 ] || sudo=sudo; \
	    [ -n "$$updated" ] || $$sudo apt-get update; \
	    updated=yes; \
	    $$sudo env DEBIAN_FRONTEND=noninteractive \
	        apt-get install -y --no-install-recommends "$$@" || exit; \
	}; \
	probe=$$(mktemp) || exit; trap 'rm -f "$$probe"' EXIT; updated=; \
	links omp.h 'omp_get_max_threads()' || install gcc libc6-dev; \
	install $$(links zlib.h 'zlibVersion()' -lz || echo zlib1g-dev; \
	    links cblas.h 'openblas_get_config()' -lopenblas || echo libopenblas-openmp-dev; \
	    links cholmod.h 'cholmod_l_start(0)' -lcholmod || echo libsuitesparse-dev; \
	    command -v bats >/dev/null || echo bats)

# Running

demo: tools
	$(SP_ENV) $(MAKE) -C examples/bracket

# Passes on the report of bats and sums it up. A test that was planned and never ran has failed.
TALLY = { print; fflush() } \
	/^1\.\.[0-9]+$$/ { planned += substr($$0, 4) } \
	/^ok / { if (/ \# skip/) skipped++; else passed++ } \
	/^not ok / { failed++ } \
	END { \
	    if (planned - passed - skipped > failed) failed = planned - passed - skipped; \
	    if (skipped) print skipped " skipped"; \
	    printf "%d passed, %d failed\n", passed, failed; \
	    exit failed || !passed \
	}

# Suites run side by side, so each keeps its report until it ends.
SUITE = report=$$(bats --tap "$$0") || case $$report in *"not ok "*) ;; \
	*) report="$$report$$(printf "\nnot ok %s" "$$0")" ;; esac; printf "%s\n" "$$report"

test: tools units
	@find $(TESTS) -maxdepth 1 -name '*.bats' | sort | $(SP_ENV) xargs -n 1 -P "$$(nproc)" \
	    sh -c '$(SUITE)' | awk '$(TALLY)'

test-mpi: all units
	@$(if $(PETSC),,echo 'PETSc was not found; install libpetsc-real-dev' >&2; exit 1)
	@$(SP_ENV) bats --tap tests/mpi | awk '$(TALLY)'

SANITIZED = -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# The sanitizers' usual exit status, 1, would pass for a negative verdict.
sanitize: | $(AFTER_SETUP)
	ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 \
	UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	$(MAKE) test BUILD=.build/sanitize BIN=.build/sanitize/bin \
	    CFLAGS='$(SANITIZED)'

# The ordinary tools make the seeds.
fuzz: tools units
	$(MAKE) fuzzers BUILD=.build/fuzz CC='$(FUZZ_CC)' \
	    CFLAGS='$(SANITIZED) -fsanitize=fuzzer-no-link -Wno-pass-failed'
	$(SP_ENV) tests/fuzz/run .build/fuzz $(FUZZ_SECONDS) $(FUZZ)

bench validate: all units
	$(SP_ENV) tests/$@/run

# Linting

LAYERS = base basis linear mesh model geometry space physics mpi adapt expert form exchange view

lint: lint-warnings lint-format lint-shell lint-manual lint-layers

lint-warnings: | $(AFTER_SETUP)
	@$(MAKE) -s objects lint-tidy BUILD=.build/lint CFLAGS='-O3 -Werror'

lint-tidy: $(BUILDABLE:.o=.tidy)

# Through its object, a file is analysed again when one of its headers changes.
$(BUILD)/%.tidy: %.c $(BUILD)/%.o .clang-tidy
	@clang-tidy --quiet $< -- $(SP_CPPFLAGS) -std=c11 -fopenmp -fno-caret-diagnostics $(WARNINGS)
	@touch $@

lint-format:
	@clang-format --dry-run --Werror $(SOURCES) $(MPI_SOURCES) $(HEADERS)

lint-shell:
	@shellcheck -x -P tests $(SCRIPTS) .ci/run \
	    $(wildcard tests/*.bats tests/*.bash tests/*/*.bash tests/*/*.bats tests/*/run)

# Style messages are left out: they include every reference to a page that is not installed.
lint-manual:
	@$(if $(wildcard man/*),mandoc -T lint -W warning $(wildcard man/*))

# A layer of lib/ may include only itself and those before it in LAYERS.
LAYERING = BEGIN { for (n = split("$(LAYERS)", name, " "); n > 0; n--) rank[name[n]] = n } \
	FNR == 1 { split(FILENAME, path, "/"); layer = path[2] } \
	/^.include "/ && !(rank[$$2] && rank[$$2] <= rank[layer]) { \
	    print FILENAME ":" FNR ": layer " layer " may not include " $$2; broken = 1 \
	} \
	END { exit broken }

lint-layers:
	@awk -F '["/]' '$(LAYERING)' $(filter lib/%,$(SOURCES) $(MPI_SOURCES) $(HEADERS))
