# libhyperdfa, static and shared. Both define no global name but those of
# hyperdfa.h.

OBJCOPY ?= objcopy

# Changes only if a program built for an older library could not run with this one.
SONAME := libhyperdfa.so.0
SHARED_LIBRARY := libhyperdfa.so.$(VERSION)

all: $(BUILD)/libhyperdfa.a $(BUILD)/libhyperdfa.so

# The objects become one, so that the names that they share can be made local.
# Under -flto, gcc must be told to put machine code in it.
MACHINE_CODE = $(shell $(CC) -flinker-output=nolto-rel -E -xc /dev/null \
	>/dev/null 2>&1 && echo -flinker-output=nolto-rel)

$(BUILD)/libhyperdfa.o: $(LIB_OBJECTS)
	$(CC) $(filter-out -fsanitize% --coverage,$(CFLAGS)) \
		$(if $(filter -flto%,$(CFLAGS)),$(MACHINE_CODE)) -r -nostdlib $^ -o $@
	$(OBJCOPY) --localize-hidden $@

$(BUILD)/libhyperdfa.a: $(BUILD)/libhyperdfa.o
	rm -f $@
	$(AR) rcsD $@ $<

$(BUILD)/$(SHARED_LIBRARY): $(LIB_OBJECTS)
	$(CC) $(CFLAGS) $(filter-out -static -pie,$(LDFLAGS)) -shared \
		-Wl,-soname,$(SONAME) $^ $(LIBS) -o $@

$(BUILD)/libhyperdfa.so: $(BUILD)/$(SHARED_LIBRARY)
	ln -sf $(SHARED_LIBRARY) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@
