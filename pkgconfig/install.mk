# make install, uninstall and dist.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
PYTHONDIR ?= $(DATADIR)
INSTALL ?= install

DATADIR = $(PREFIX)/share/karri
CMAKEDIR = $(LIBDIR)/cmake/karri
# Windows looks for a DLL beside the program.
SHAREDDIR = $(if $(EXE),$(BINDIR),$(LIBDIR))

# The first line of the installed karri-import.
INTERPRETER = \#!$(if $(filter /%,$(PYTHON)),,/usr/bin/env )$(PYTHON)

HEADERS := $(wildcard include/karri/*.h)
CMAKE_FILES := karri-config.cmake karri-config-version.cmake
BINDING_FILES := $(wildcard examples/python/karri/*.py examples/python/karri/py.typed)
IMPORT_FILES := $(wildcard examples/import/karri_import/*.py)

# karri.pc names the folders under PREFIX by ${prefix}, so that pkg-config can follow a move. The
# | marks a path's start, since patsubst would split it at a space.
from_prefix = $(subst |,,$(subst |$(PREFIX)/,\$${prefix}/,|$(1)))
PC_LIBDIR = $(call from_prefix,$(LIBDIR))
PC_INCLUDEDIR = $(call from_prefix,$(INCLUDEDIR))

TEMPLATE_VARIABLES := PREFIX LIBDIR INCLUDEDIR PC_LIBDIR PC_INCLUDEDIR CMAKEDIR SHAREDDIR VERSION \
	MAJOR LIBS SHARED_NAME LOAD_NAME LINK_NAME
sed_literal = $(subst |,\|,$(subst &,\&,$(1)))
FILL_IN = sed $(foreach name,$(TEMPLATE_VARIABLES),-e "s|@$(name)@|$(call sed_literal,$($(name)))|g")

# Each takes names and an installed folder. `install -d` would reset the mode of one that exists.
make_folder = umask 022 && mkdir -p "$(DESTDIR)$(1)"
put = $(call make_folder,$(2)) && $(INSTALL) -m $(or $(3),644) $(1) "$(DESTDIR)$(2)"
put_filled = $(call make_folder,$(2)) && $(FILL_IN) pkgconfig/$(1).in >"$(DESTDIR)$(2)/$(1)"
take = $(RM) $(foreach name,$(notdir $(1)),"$(DESTDIR)$(2)/$(name)")
take_folder = rmdir "$(DESTDIR)$(1)" 2>/dev/null || true
take_package = $(call take,$(1),$(2)) && $(RM) -r "$(DESTDIR)$(2)/__pycache__" && \
	{ $(call take_folder,$(2)); }

.PHONY: install uninstall dist

install: all
	$(call put,$(HEADERS),$(INCLUDEDIR)/karri)
	$(call put,$(BUILD)/libkarri.a $(if $(EXE),$(BUILD)/$(LINK_NAME)),$(LIBDIR))
	$(call put,$(BUILD)/$(SHARED_NAME),$(SHAREDDIR),755)
	$(call link_names,$(DESTDIR)$(LIBDIR))
	@$(call put_filled,karri.pc,$(LIBDIR)/pkgconfig)
	@$(foreach name,$(CMAKE_FILES),$(call put_filled,$(name),$(CMAKEDIR)) &&) true
	$(call put,$(BUILD)/karri-sim$(EXE),$(BINDIR),755)
	sed "1s|.*|$(call sed_literal,$(INTERPRETER))|" examples/import/karri-import \
		>"$(DESTDIR)$(BINDIR)/karri-import" && chmod 755 "$(DESTDIR)$(BINDIR)/karri-import"
	$(call put,$(BUILD)/karri-sim.1,$(MANDIR)/man1)
	$(call put,$(IMPORT_FILES),$(DATADIR)/karri_import)
	$(call put,$(BINDING_FILES),$(PYTHONDIR)/karri)
	@$(call put_filled,library-path,$(PYTHONDIR)/karri)

uninstall:
	$(call take,$(HEADERS),$(INCLUDEDIR)/karri)
	$(call take,libkarri.a $(LINK_NAME),$(LIBDIR))
	$(call take,$(SHARED_NAME) $(LOAD_NAME),$(SHAREDDIR))
	$(call take,karri.pc,$(LIBDIR)/pkgconfig)
	$(call take,$(CMAKE_FILES),$(CMAKEDIR))
	$(call take,karri-sim$(EXE) karri-import,$(BINDIR))
	$(call take,karri-sim.1,$(MANDIR)/man1)
	$(call take_package,$(IMPORT_FILES),$(DATADIR)/karri_import)
	$(call take_package,$(BINDING_FILES) library-path,$(PYTHONDIR)/karri)
	$(call take_folder,$(INCLUDEDIR)/karri)
	$(call take_folder,$(CMAKEDIR))
	$(call take_folder,$(DATADIR))

DIST_NAME := libkarri-$(VERSION)
DIST_FILES := Makefile include lib ch simd examples test bench pkgconfig docs CHANGELOG.md \
	README.md LICENSE .ci .clang-format .clang-tidy .flake8 .mypy.ini pyproject.toml setup.py \
	MANIFEST.in

dist:
	$(RM) -r $(BUILD)/$(DIST_NAME)
	mkdir -p $(BUILD)/$(DIST_NAME)
	cp -R $(DIST_FILES) $(BUILD)/$(DIST_NAME)
	tar -C $(BUILD) --exclude=__pycache__ -czf $(BUILD)/$(DIST_NAME).tar.gz $(DIST_NAME)
	$(RM) -r $(BUILD)/$(DIST_NAME)
