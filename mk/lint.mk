# `make lint` checks all our C, and `make format` lays it out; FILES="a.c b.h"
# narrows both.

FILES ?= $(shell find $(wildcard include $(LIB_FOLDERS) cli tests bench samples) \
	-name '*.[ch]' | sort)

.PHONY: lint format

lint: $(GENERATED_HEADERS) $(GENERATED)/suites.h
	@LINT_FLAGS='$(PROJECT_FLAGS) $(LINT_FLAGS)' sh scripts/lint $(FILES)

format:
	@clang-format -i $(FILES)
