# `make install` and `make uninstall`; `make dist`, the tarball; `make deb`, the
# Debian package. None of them installs other packages.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
LIBDIR ?= $(PREFIX)/lib
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
INSTALL ?= install

PKGCONFIGDIR = $(LIBDIR)/pkgconfig
CMAKEDIR = $(DATADIR)/cmake/hyperdfa
COMPLETIONDIR = $(DATADIR)/bash-completion/completions

.PHONY: install uninstall dist deb

# $(call install_template,FILE,DIRECTORY) installs packaging/FILE.in as FILE.
install_template = sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@PREFIX@|$(PREFIX)|g' \
	-e 's|@BINDIR@|$(BINDIR)|g' \
	-e 's|@LIBDIR@|$(call from_prefix,$(LIBDIR))|g' \
	-e 's|@INCLUDEDIR@|$(call from_prefix,$(INCLUDEDIR))|g' \
	packaging/$(1).in > '$(DESTDIR)$(2)/$(1)' && chmod 644 '$(DESTDIR)$(2)/$(1)'

# In terms of ${prefix}, so that pkg-config can follow a tree that has moved.
from_prefix = $(subst ^,,$(subst ^$(PREFIX)/,$${prefix}/,^$(1)))

install: all
	umask 022 && mkdir -p $(foreach name,BINDIR INCLUDEDIR PKGCONFIGDIR CMAKEDIR \
		COMPLETIONDIR,'$(DESTDIR)$($(name))') '$(DESTDIR)$(MANDIR)/man1'
	$(INSTALL) -m 755 $(BUILD)/hyperdfa '$(DESTDIR)$(BINDIR)'
	$(INSTALL) -m 644 include/hyperdfa.h '$(DESTDIR)$(INCLUDEDIR)'
	$(INSTALL) -m 644 $(BUILD)/libhyperdfa.a $(BUILD)/$(SHARED_LIBRARY) \
		'$(DESTDIR)$(LIBDIR)'
	ln -sf $(SHARED_LIBRARY) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libhyperdfa.so'
	$(INSTALL) -m 644 packaging/hyperdfa.bash '$(DESTDIR)$(COMPLETIONDIR)/hyperdfa'
	$(call install_template,hyperdfa.pc,$(PKGCONFIGDIR))
	$(call install_template,hyperdfa.1,$(MANDIR)/man1)
	$(call install_template,hyperdfa-config.cmake,$(CMAKEDIR))
	$(call install_template,hyperdfa-config-version.cmake,$(CMAKEDIR))

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/hyperdfa' '$(DESTDIR)$(INCLUDEDIR)/hyperdfa.h' \
		$(foreach name,libhyperdfa.a libhyperdfa.so $(SONAME) $(SHARED_LIBRARY), \
			'$(DESTDIR)$(LIBDIR)/$(name)') \
		'$(DESTDIR)$(PKGCONFIGDIR)/hyperdfa.pc' '$(DESTDIR)$(MANDIR)/man1/hyperdfa.1' \
		'$(DESTDIR)$(COMPLETIONDIR)/hyperdfa' \
		'$(DESTDIR)$(CMAKEDIR)/hyperdfa-config.cmake' \
		'$(DESTDIR)$(CMAKEDIR)/hyperdfa-config-version.cmake'
	[ ! -d '$(DESTDIR)$(CMAKEDIR)' ] || rmdir '$(DESTDIR)$(CMAKEDIR)'

RELEASE := hyperdfa-$(VERSION)

dist:
	@mkdir -p $(BUILD)
	sh scripts/make-tarball $(RELEASE) $(BUILD)/$(RELEASE).tar.gz

# Built from the tarball, so that the source tree stays clean.
deb: dist
	rm -rf $(BUILD)/deb
	mkdir $(BUILD)/deb
	tar -C $(BUILD)/deb -xzf $(BUILD)/$(RELEASE).tar.gz
	cd $(BUILD)/deb/$(RELEASE) && env -u MAKEFLAGS -u MAKELEVEL -u BUILD \
		dpkg-buildpackage --build=binary --no-sign
	mv $(BUILD)/deb/hyperdfa_*.deb $(BUILD)
	rm -rf $(BUILD)/deb
