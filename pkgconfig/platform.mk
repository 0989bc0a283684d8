# How each kind of system names and links a shared library, and hides private names.
#
#   SHARED_NAME   the file that holds the code
#   LOAD_NAME     what a program asks for when it starts
#   LINK_NAME     what -lkarri finds

EXPORT_FLAGS := -fPIC -fvisibility=hidden
LOCALIZE = $(OBJCOPY) --wildcard --keep-global-symbol='karri_*' $@
link_names = ln -sf $(SHARED_NAME) "$(1)/$(LOAD_NAME)" && ln -sf $(LOAD_NAME) "$(1)/$(LINK_NAME)"

ifneq ($(findstring mingw,$(TARGET))$(findstring windows,$(TARGET)),)
EXE := .exe
SHARED_NAME := libkarri-$(MAJOR).dll
LOAD_NAME := $(SHARED_NAME)
LINK_NAME := libkarri.dll.a
SHARED_FLAGS = -shared -Wl,--out-implib,$(BUILD)/$(LINK_NAME)
EXPORT_FLAGS := -DKARRI_BUILDING_DLL
# With its export directives, the static library would make a host's program export karri_*.
LOCALIZE += --remove-section=.drectve
link_names = touch "$(1)/$(LINK_NAME)"
# Nothing then needs the compiler's own DLLs beside it.
override LDFLAGS += -static
# MinGW's own isnan() sets off this warning.
WARNINGS += -Wno-float-conversion

else ifneq ($(findstring darwin,$(TARGET)),)
SHARED_NAME := libkarri.$(VERSION).dylib
LOAD_NAME := libkarri.$(MAJOR).dylib
LINK_NAME := libkarri.dylib
SHARED_FLAGS = -dynamiclib -install_name "$(LIBDIR)/$(LOAD_NAME)" -current_version $(VERSION)
# Apple's linker makes hidden names local when it merges objects.
LOCALIZE :=

else
SHARED_NAME := libkarri.so.$(VERSION)
LOAD_NAME := libkarri.so.$(MAJOR)
LINK_NAME := libkarri.so
SHARED_FLAGS = -shared -Wl,-soname,$(LOAD_NAME) -Wl,--version-script=pkgconfig/karri.map
endif
