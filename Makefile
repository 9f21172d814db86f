# stresspipe. `make setup demo` and `make setup test` are the ways in; see README.md.

BUILD ?= .build/release
BIN ?= bin
CFLAGS ?= -O3 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
SP_CPPFLAGS = -Ilib -isystem /usr/include/suitesparse -D_XOPEN_SOURCE=700 $(CPPFLAGS)
SP_CFLAGS = -std=c11 -fopenmp -fno-math-errno $(WARNINGS) $(CFLAGS)
SP_LIBS = -Wl,--as-needed -lcholmod -lopenblas -lz -lm $(LDLIBS)

LIBRARY = $(BUILD)/libstresspipe.a
OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard lib/*/*.c))
TOOLS = $(patsubst cmd/%.c,$(BIN)/%,$(wildcard cmd/*.c))
UNITS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c))

.PHONY: all units test clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS)

units: $(UNITS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(SP_CPPFLAGS) $(SP_CFLAGS) -MMD -MP -c -o $@ $<

$(LIBRARY): $(OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(TOOLS): $(BIN)/%: $(BUILD)/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(SP_CFLAGS) $(LDFLAGS) -o $@ $^ $(SP_LIBS)

$(UNITS): %: %.o $(LIBRARY)
	$(CC) $(SP_CFLAGS) $(LDFLAGS) -o $@ $^ $(SP_LIBS)

test: all units
	SP_BIN=$(abspath $(BIN)) SP_BUILD=$(abspath $(BUILD)) bats tests

clean:
	rm -rf .build $(TOOLS)

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
