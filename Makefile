# Each part of the tree describes its own build in a build.mk. This file holds what they share.
#
# One set of rules builds every variant, each into its own folder:
#   make                    build/        what ships
#   make VARIANT=asan       build/asan/   AddressSanitizer and UBSan, for the tests
#   make VARIANT=tsan       build/tsan/   ThreadSanitizer
#
# `make run` installs what the demo needs, builds, and starts it; ARGS go to `cuffd demo`.

VERSION := 0.1.0
OUT := build$(if $(VARIANT),/$(VARIANT))

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wformat=2 \
	$(if $(CI),-Werror)
ifeq ($(VARIANT),asan)
CFLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
else ifeq ($(VARIANT),tsan)
CFLAGS := -O1 -g -fsanitize=thread
else
# Debian's hardening flags, as `dpkg-buildflags` gives them with hardening=+all.
CFLAGS ?= -O2 -g -fstack-protector-strong -fstack-clash-protection -Werror=format-security -fPIE
CPPFLAGS ?= -D_FORTIFY_SOURCE=2
LDFLAGS ?= -pie -Wl,-z,relro -Wl,-z,now
endif
LANGUAGE := -std=c11 -I. -D_GNU_SOURCE -DCUFFD_VERSION='"$(VERSION)"'
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(call brief,LINK)$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

# Put before a command, prints a short line in its place, unless V=1.
brief = $(if $(V),,@echo '$(1) $@'; )
sources_in = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects_of = $(patsubst %.c,$(OUT)/obj/%.o,$(1))

JOBS ?= $(shell nproc)
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) --output-sync=target --no-print-directory

PACKAGE_LISTS := daemon/packaging/packages
INSTALL_PACKAGES := bash daemon/packaging/install-packages.sh

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all run clean

# Says what is missing in one line, before the compiler says it in a hundred.
PACKAGES_CHECKED := build/.packages-checked
$(PACKAGES_CHECKED): $(PACKAGE_LISTS)/build.txt
	@$(if $(filter no,$(CHECK_PACKAGES)),true,$(INSTALL_PACKAGES) --check build)
	@mkdir -p $(@D) && touch $@

$(OUT)/obj/%.o: %.c | $(PACKAGES_CHECKED)
	@mkdir -p $(@D)
	$(call brief,CC)$(COMPILE) -c -o $@ $<

$(OUT)/lib%.a:
	@mkdir -p $(@D) && rm -f $@
	$(call brief,AR)$(AR) rcs $@ $^

$(OUT)/libproto.a: $(call objects_of,$(call sources_in,proto))

# Depend on NODE_RUNTIME for what the dashboard embeds, and on NODE_TOOLS for all of package.json.
# `npm ci` empties node_modules, so the two never run at once, and tools once installed are kept.
NODE_RUNTIME := node_modules/.runtime-installed
NODE_TOOLS := node_modules/.tools-installed
INSTALL_TOOLS := npm ci --include=dev && touch $(NODE_RUNTIME) $(NODE_TOOLS)

$(NODE_RUNTIME): package-lock.json | $(PACKAGES_CHECKED)
	$(if $(wildcard $(NODE_TOOLS)),$(INSTALL_TOOLS),npm ci --omit=dev && touch $@)

$(NODE_TOOLS): package-lock.json | $(NODE_RUNTIME)
	@test $@ -nt $< || { echo 'npm ci'; $(INSTALL_TOOLS); }

run:
	@$(INSTALL_PACKAGES) build demo
	@$(MAKE) $(PARALLEL) all
	$(OUT)/cuffd demo $(ARGS)

clean:
	rm -rf build

include $(wildcard web/build.mk daemon/build.mk firmware-client/build.mk tests/build.mk \
	tests/fuzz/build.mk tests/lint/build.mk)
-include $(shell find $(OUT)/obj -name '*.d' 2>/dev/null)
