# The source tarball.

DIST := libtaho-$(VERSION)
MADE += $(DIST).files $(DIST).tar.gz

# A git clone knows its files. In an unpacked tarball they are all but what .gitignore names.
ifneq ($(wildcard .git),)
LIST_FILES = git ls-files
else
LIST_FILES = find .ci .clang-format .clang-tidy .flake8 .gitignore .mypy.ini COPYING Makefile \
                  README.md pyproject.toml taho.pc.in docs examples include lib tests \
                  \( $$(sed -n 's|^\([^/]*\)/*$$|-name \1 -o|p' .gitignore) -false \) -prune \
                  -o ! -type d -print
endif

# Equal files give equal bytes: the order, owners and modes are fixed, and the time is that of the
# last commit, which the unpacked Makefile then bears.
SOURCE_DATE_EPOCH ?= $(shell $(if $(wildcard .git),git log -1 --format=%ct,date -r Makefile +%s))

.PHONY: dist distcheck
dist: ## Write the source tarball
	@mkdir -p $(BUILD)
	@set -f; $(LIST_FILES) > $(BUILD)/$(DIST).files
	$(SAY) TAR $(BUILD)/$(DIST).tar.gz
	LC_ALL=C sort $(BUILD)/$(DIST).files | tar -c -f $(BUILD)/$(DIST).tar.gz -I 'gzip -9n' \
	    --format=ustar --owner=0 --group=0 --numeric-owner --mode=u+w,go-w,a+rX \
	    --mtime=@$(SOURCE_DATE_EPOCH) --transform='s|^|$(DIST)/|S' -T -

distcheck: dist ## Build, test, install and uninstall from the tarball, outside this tree
	@MAKE=$(call quote,$(MAKE)) sh tests/install/distcheck.sh $(BUILD)/$(DIST).tar.gz
