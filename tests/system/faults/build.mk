# The fault tests' shims, and the longer runs. docs/faults.md describes them.
#
#   make tsan    the tests that exercise threads, under ThreadSanitizer
#   make soak    the ward simulation and the fault tests in their long form, and then make tsan

SEEDS ?= 1-10
ROUNDS ?= 5
READINGS ?= 300
SOAK_SECONDS ?= 7200

THREADED := faults/ live.test history.test fhir.test import.test notifications.test sink- \
	waveforms.test accounts.test operations.test lifecycle.test

# With no sanitizer, since they are loaded ahead of theirs.
$(OUT)/fault-shim.so: tests/system/faults/support/shim.c
$(OUT)/names-shim.so: tests/system/faults/support/names.c
$(OUT)/fault-shim.so $(OUT)/names-shim.so:
	@mkdir -p $(@D)
	$(call brief,CC)$(CC) $(LANGUAGE) $(WARNINGS) -O1 -g -shared -fPIC -o $@ $^

test-needs: $(OUT)/fault-shim.so $(OUT)/names-shim.so

.PHONY: tsan soak

# These keep a core busy with each file.
tsan:
	@$(MAKE) --no-print-directory system AT_ONCE=$(JOBS) VARIANT=tsan ONLY='$(or $(ONLY),$(THREADED))'

soak:
	@$(INSTALL_PACKAGES) build demo firmware test
	@$(MAKE) $(PARALLEL) simulation-soak
	@CUFFD_TEST_SEEDS=$(SEEDS) CUFFD_FAULT_ROUNDS=$(ROUNDS) CUFFD_FAULT_READINGS=$(READINGS) \
	    $(MAKE) --no-print-directory system AT_ONCE=$(JOBS) ONLY='$(or $(ONLY),faults/)' \
	    TEST_SECONDS=$(SOAK_SECONDS)
	@$(MAKE) --no-print-directory tsan
