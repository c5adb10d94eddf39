# The length guard's benchmark, and the pictures of docs/.

BENCHMARKS += bench-guard

.PHONY: bench-guard

bench-guard: $(BUILD)/bench/guard
	@$<
