# `make demo` and `make test`, which work on a fresh machine: each installs the
# packages that it lacks, and only then starts a second make to do the work.

# As many jobs as processors, unless the user has chosen.
SUBMAKE_FLAGS = --no-print-directory -s \
	$(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

# No other goal may run beside them. The second make is still parallel.
ifneq ($(filter demo test,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

.PHONY: demo test

demo: packages-BUILD
	@echo 'Building hyperdfa...' >&2
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/hyperdfa
	@CC='$(CC)' sh samples/first/run $(BUILD)/hyperdfa $(BUILD)/samples/first

test: packages-TEST
	@echo 'Building hyperdfa and its tests...' >&2
	@$(MAKE) $(SUBMAKE_FLAGS) check
