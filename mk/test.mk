# `make check` runs the tests; SUITES="a b" runs only tests/a_test.c and
# tests/b_test.c.

SUITE_SOURCES := $(sort $(wildcard tests/*_test.c))
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard tests/support/*.c)))
TEST_OBJECTS := $(SUITE_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/tests/main.o

.PHONY: check always

$(GENERATED)/suites.h: always
	@mkdir -p $(@D)
	@printf 'SUITE(%s)\n' $(SUITE_SOURCES:tests/%_test.c=%) > $@.new
	@cmp -s $@.new $@ || mv $@.new $@

$(BUILD)/tests/main.o: $(GENERATED)/suites.h

$(BUILD)/libsupport.a: $(SUPPORT_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/run: $(TEST_OBJECTS) $(BUILD)/libsupport.a $(BUILD)/libinternal.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -lcunit -lm -ldl -pthread -o $@

check: all $(BUILD)/tests/run
	@HYPERDFA=$(abspath $(BUILD))/hyperdfa $(BUILD)/tests/run $(SUITES)

-include $(TEST_OBJECTS:.o=.d) $(SUPPORT_OBJECTS:.o=.d)
