# make install [PREFIX=DIR] [DESTDIR=DIR]    docs/integration.md lists what goes where
# make uninstall                             with the same settings
# make dist                                  pack the sources, to the same bytes on every run

PREFIX       ?= /usr/local
prefix       = $(PREFIX)
bindir       = $(prefix)/bin
libdir       = $(prefix)/lib
includedir   = $(prefix)/include
datadir      = $(prefix)/share
mandir       = $(datadir)/man
pkgconfigdir = $(libdir)/pkgconfig

VERSION := $(shell sed -n 's/^.define PANELC_VERSION "\(.*\)"/\1/p' compiler/cli/version.h)
ARCHIVE := $(BUILD)/panelc-$(VERSION).tar
SHIPPED := $(sort $(wildcard .ci .clang-* .gitattributes .gitignore) \
                  Makefile README.md compiler docs generated grammar runtime specs tests)
SOURCE_DATE_EPOCH ?= 946684800

INSTALL_SETTINGS := BUILD VERSION DESTDIR prefix bindir libdir includedir datadir mandir pkgconfigdir

.PHONY: install uninstall dist

install: $(BUILD)/panelc $(BUILD)/libpanelrt.a
install uninstall:
	@$(foreach name,$(INSTALL_SETTINGS),$(name)=$(call quoted,$($(name)))) sh runtime/package/install.sh $@

dist:
	@mkdir -p $(BUILD)
	tar -cf $(ARCHIVE) --format=ustar --sort=name --mtime=@$(SOURCE_DATE_EPOCH) --hard-dereference \
	    --owner=0 --group=0 --numeric-owner --mode=u+rw,go=u,go-w,a-st --transform='s,^,panelc-$(VERSION)/,S' \
	    --exclude-backups --exclude='.*.sw?' --exclude=__pycache__ --exclude=.mypy_cache $(SHIPPED)
	gzip -9nf $(ARCHIVE)
