# `make bench` runs every target in BENCHMARKS, one at a time so that none
# disturbs another. bench/NAME.c builds as $(BUILD)/bench/NAME, with the code of
# bench/support and tests/support at hand.

BENCH_SOURCES := $(sort $(wildcard bench/*.c))
BENCH_PROGRAMS := $(BENCH_SOURCES:%.c=$(BUILD)/%)
BENCH_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard bench/support/*.c)))

.PHONY: bench

bench: packages-BENCH
	@for benchmark in $(BENCHMARKS); do \
		$(MAKE) --no-print-directory -s $$benchmark && echo || exit 1; \
	done

$(BUILD)/libbench.a: $(BENCH_SUPPORT)
	rm -f $@
	$(AR) rcs $@ $^

# A program that needs another library sets BENCH_LIBS for its own target.
$(BENCH_PROGRAMS): %: %.o $(BUILD)/libbench.a $(BUILD)/libsupport.a \
		$(BUILD)/libinternal.a
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(LIBS) \
		$(BENCH_LIBS) -lcunit -lm -ldl -o $@

-include $(BENCH_PROGRAMS:=.d) $(BENCH_SUPPORT:.o=.d)
