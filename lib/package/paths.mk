# Where things are built and installed.

# $(call quote,TEXT) is one word to the shell.
quote = '$(subst ','\'',$(1))'

# Not every shell expands the ~ of PREFIX=~/.local.
expand_home = $(subst ^$(2),$(shell echo $(2)),^$(1))
home = $(if $(filter ~%,$(firstword $(1))),$(call expand_home,$(1),$(firstword $(subst /, ,$(1)))),$(1))

# $(call absolute,PATH,FROM). A path on Windows may start with a drive.
is_absolute = $(filter /%,$(firstword $(1) /))$(findstring :/,$(firstword $(1)))
absolute = $(if $(call is_absolute,$(call home,$(1))),,$(2)/)$(call home,$(1))

# $(call folder,NAME,GNU_NAME,DEFAULT). The command line comes before the environment, and then our
# name before GNU's.
given = $(filter command,$(origin $(1)))
folder = $(if $(call given,$(1)),$($(1)),$(if $(call given,$(2)),$($(2)),$(or $($(1)),$(3))))

override BUILD := $(or $(call home,$(BUILD)),build)
override DESTDIR := $(call home,$(DESTDIR))

# Installed files hold these paths, so a relative PREFIX is taken from here, and the others from it.
override PREFIX := $(call absolute,$(call folder,PREFIX,prefix,/usr/local),$(CURDIR))
prefix := $(PREFIX)
exec_prefix := $(PREFIX)
EXEC_PREFIX := $(call absolute,$(exec_prefix),$(CURDIR))
override INCLUDEDIR := $(call absolute,$(call folder,INCLUDEDIR,includedir,include),$(PREFIX))
override LIBDIR := $(call absolute,$(call folder,LIBDIR,libdir,lib),$(EXEC_PREFIX))
override BINDIR := $(call absolute,$(call folder,BINDIR,bindir,bin),$(EXEC_PREFIX))
