# The length guard's benchmark, and its picture in docs/.

BENCHMARKS += bench-guard

.PHONY: bench-guard

bench-guard: $(BUILD)/bench/guard
	@$<

.PHONY: guard-picture

guard-picture: $(BUILD)/hyperdfa
	sh scripts/draw-guard $< '\d{4}-\d{2}-\d{2}' > $(BUILD)/guard.svg
	cp $(BUILD)/guard.svg docs/guard.svg
