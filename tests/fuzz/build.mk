# libFuzzer targets: NAME_fuzz.c, with its seeds in seeds/NAME/.
#
#   make fuzz                           each in turn, for a minute
#   make -j4 fuzz                       four at a time
#   make fuzz ONLY=import SECONDS=600   only those with "import" in their name, and for longer

SECONDS := 60
FUZZ_NAMES := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*$(ONLY)*_fuzz.c))
FUZZ_RUNS := $(FUZZ_NAMES:%=fuzz-%)
FUZZ_FLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined,fuzzer-no-link \
	-fno-sanitize-recover=all

# Tracing each byte that is compared with each known heading would take most of the import's time.
build/fuzz/obj/daemon/formats/csv/words.o: override CFLAGS += -fno-sanitize-coverage=trace-cmp

# See fuzz_hold_files().
FUZZ_FILE_READERS := $(patsubst %.c,build/fuzz/obj/%.o,$(call sources_in,daemon/base))
$(FUZZ_FILE_READERS): override CFLAGS += -Dfopen=fuzz_fopen
$(FUZZ_FILE_READERS): tests/fuzz/build.mk

$(OUT)/%_fuzz: $(call objects_of,tests/fuzz/%_fuzz.c tests/fuzz/fuzz.c) $(OUT)/libtestsupport.a \
	$(LINKED_ARCHIVES)
	$(LINK_TEST) -lcmocka -fsanitize=fuzzer

.PHONY: fuzz $(FUZZ_RUNS)

# A finding in one target does not keep the others from running.
fuzz:
	$(if $(FUZZ_NAMES),,$(error No fuzz target has "$(ONLY)" in its name))
	@$(INSTALL_PACKAGES) build fuzz
	@$(MAKE) $(PARALLEL) VARIANT=fuzz CC=clang CFLAGS='$(FUZZ_FLAGS)' CPPFLAGS= LDFLAGS= \
	    $(FUZZ_NAMES:%=build/fuzz/%_fuzz)
	@$(MAKE) --keep-going --output-sync=target --no-print-directory $(FUZZ_RUNS)

# The code's own complaints about its input are dropped, or they would fill the log.
$(FUZZ_RUNS): fuzz-%:
	@at=build/fuzz/$*; mkdir -p $$at-corpus; \
	if UBSAN_OPTIONS=print_stacktrace=1 $${at}_fuzz -max_total_time=$(SECONDS) -timeout=20 \
	    -close_fd_mask=2 -artifact_prefix=$$at- $$at-corpus tests/fuzz/seeds/$* 2>$$at.log; \
	then echo "$*: $$(tail -n 1 $$at.log)"; \
	else grep -v '^#[0-9]' $$at.log; exit 1; fi
