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
