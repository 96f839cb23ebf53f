# libFuzzer targets: NAME_fuzz.c, with its seeds in seeds/NAME/.
#
#   make fuzz                           each in turn, for a minute
#   make fuzz ONLY=import SECONDS=600   only those with "import" in their name, and for longer

SECONDS := 60
FUZZ_NAMES := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*$(ONLY)*_fuzz.c))
FUZZ_FLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined,fuzzer-no-link \
	-fno-sanitize-recover=all

# Tracing each byte that is compared with each known heading would take most of the import's time.
build/fuzz/obj/daemon/formats/csv/words.o: override CFLAGS += -fno-sanitize-coverage=trace-cmp

$(OUT)/%_fuzz: $(call objects_of,tests/fuzz/%_fuzz.c tests/fuzz/fuzz.c) $(LINKED_ARCHIVES)
	$(LINK_TEST) -fsanitize=fuzzer

.PHONY: fuzz

# A finding in one target does not keep the others from running.
fuzz:
	$(if $(FUZZ_NAMES),,$(error No fuzz target has "$(ONLY)" in its name))
	@$(INSTALL_PACKAGES) build fuzz
	@$(MAKE) $(PARALLEL) VARIANT=fuzz CC=clang CFLAGS='$(FUZZ_FLAGS)' CPPFLAGS= LDFLAGS= \
	    $(FUZZ_NAMES:%=build/fuzz/%_fuzz)
	@failed=; for name in $(FUZZ_NAMES); do \
	    at=build/fuzz/$$name; mkdir -p $$at-corpus; \
	    if UBSAN_OPTIONS=print_stacktrace=1 $${at}_fuzz -max_total_time=$(SECONDS) -timeout=20 \
	        -artifact_prefix=$$at- $$at-corpus tests/fuzz/seeds/$$name 2>$$at.log; \
	    then echo "$$name: $$(tail -n 1 $$at.log)"; \
	    else grep -v '^#[0-9]' $$at.log; failed="$$failed $$name"; fi; \
	done; \
	if [ -n "$$failed" ]; then echo "Fuzzing found faults in:$$failed"; exit 1; fi
