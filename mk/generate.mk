# Sources that the build writes.

TEMPLATES := $(sort $(wildcard emit/templates/*.c.in))
GENERATED_HEADERS := $(GENERATED)/templates.h
GENERATED_SOURCES := $(GENERATED)/templates.c

$(GENERATED)/templates.h: scripts/embed-templates $(TEMPLATES)
	@mkdir -p $(@D)
	sh $< header $(TEMPLATES) > $@

$(GENERATED)/templates.c: scripts/embed-templates $(TEMPLATES)
	@mkdir -p $(@D)
	sh $< source $(TEMPLATES) > $@

# The scanner and the parser.

FLEX ?= flex
BISON ?= bison
GENERATED_SOURCES += $(GENERATED)/scanner.c $(GENERATED)/grammar.c

$(GENERATED)/scanner.c: lexer/scanner.l
	@mkdir -p $(@D)
	$(FLEX) -o $@ $<

$(GENERATED)/grammar.c: parser/grammar.y
	@mkdir -p $(@D)
	$(BISON) -Wall -Werror -o $@ $<

# The Unicode tables, from the database in UCD. Characters newer than
# UNICODE_VERSION count as unassigned, as they do in PCRE2 10.42.

UCD ?= /usr/share/unicode
UNICODE_VERSION ?= 14.0
CC_FOR_BUILD ?= $(CC)
GENERATED_SOURCES += $(GENERATED)/ucd.c
UCD_GENERATOR_SOURCES := $(sort $(wildcard unicode/generator/*.c)) unicode/charset.c \
	base/arena.c base/run.c base/sort.c base/text.c base/vec.c

$(BUILD)/ucd-generator: $(UCD_GENERATOR_SOURCES) $(wildcard unicode/*.h unicode/*/*.h)
	@mkdir -p $(@D)
	$(CC_FOR_BUILD) $(PROJECT_FLAGS) -O1 $(UCD_GENERATOR_SOURCES) -o $@

$(GENERATED)/ucd.c: $(BUILD)/ucd-generator
	@mkdir -p $(@D)
	$< '$(UCD)' $(UNICODE_VERSION) > $@
