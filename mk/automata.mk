# The benchmarks of docs/bench-automata.md.

BENCHMARKS += bench-att bench-growth

.PHONY: bench-att bench-growth

bench-att: $(BUILD)/bench/att $(BUILD)/hyperdfa
	@$< $(abspath $(BUILD))/hyperdfa

bench-growth: $(BUILD)/bench/growth
	@$<
