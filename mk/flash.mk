# `make bench-flash`: the flash that matchers take, beside re2c's and Ragel's.

BENCHMARKS += bench-flash

.PHONY: bench-flash

bench-flash: $(BUILD)/bench/flash
	@$<
