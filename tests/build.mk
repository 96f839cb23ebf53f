# Tests, all found by their names.
#
#   make test                       installs what the tests need, and runs them all
#   make check                      the quick ones: unit tests, the ward simulation and a smoke test
#   make unit | system | browser    one kind of test, under AddressSanitizer and UBSan
#   make system ONLY=alarm          only the files with "alarm" in their path; or with any of several words
#   make system NAME='latched'      only the tests whose name matches (system and browser)
#   make unit VARIANT=tsan          in another variant
#
# Another build.mk may add to these:
#   TEST_ARCHIVES   static libraries for unit tests and benchmarks
#   TEST_LIBS       the -l flags that those need
#   TEST_NEEDS      what system and browser tests need built, besides `all`

tests_in = $(sort $(foreach word,$(or $(ONLY),/), \
	$(shell find tests/$(1) -name '$(2)' -path '*$(word)*' 2>/dev/null)))
UNIT_PROGRAMS := $(patsubst tests/%.c,$(OUT)/%,$(call tests_in,unit,*_test.c))
LINKED_ARCHIVES := $(TEST_ARCHIVES) $(OUT)/libcuffd.a $(OUT)/libproto.a
LINK_TEST = $(LINK) -o $@ $(filter %.o,$^) -Wl,--start-group $(filter %.a,$^) -Wl,--end-group \
	$(TEST_LIBS) $(DAEMON_LIBS)

# An archive, so that each program takes only the support that it uses.
$(OUT)/libtestsupport.a: $(call objects_of,$(call sources_in,tests/unit/support))

$(OUT)/unit/%: $(OUT)/obj/tests/unit/%.o $(OUT)/libtestsupport.a $(LINKED_ARCHIVES)
	@mkdir -p $(@D)
	$(LINK_TEST) -lcmocka

.PHONY: test check unit system browser run-unit run-smoke test-needs $(UNIT_PROGRAMS:=.run)

TEST_VARIANT := $(or $(VARIANT),asan)
# Only to end what hangs: many times what a busy machine needs.
TEST_SECONDS := 1800

# The package's test needs the build that ships, of which cuff-node need not wait for npm. A failure
# in one kind of test does not hide the results of the others.
test:
	@$(INSTALL_PACKAGES) build demo firmware test
	@$(MAKE) $(PARALLEL) $(NODE_TOOLS) $(OUT)/cuff-node
	@$(MAKE) $(PARALLEL) all benchmarks
	@failed=; for kind in check system browser; do \
	    $(MAKE) --no-print-directory $$kind || failed="$$failed $$kind"; \
	done; \
	if [ -n "$$failed" ]; then echo "Tests failed:$$failed"; exit 1; fi; echo "All tests passed."

check:
	@$(INSTALL_PACKAGES) build demo test
	@$(MAKE) --silent $(NODE_TOOLS)
	@$(MAKE) $(PARALLEL) --keep-going VARIANT=$(TEST_VARIANT) run-simulation run-unit run-smoke

unit:
	@$(MAKE) $(PARALLEL) --keep-going VARIANT=$(TEST_VARIANT) run-unit

# The longest goes first, or it would end alone on one core.
run-unit: $(filter %/nibp_accuracy_test.run,$(UNIT_PROGRAMS:=.run)) $(UNIT_PROGRAMS:=.run)
	$(if $(ONLY),$(if $^,,$(error No unit test has "$(ONLY)" in its path)))

$(UNIT_PROGRAMS:=.run): %.run: %
	@echo $< && UBSAN_OPTIONS=print_stacktrace=1 timeout $(TEST_SECONDS) $< 2>&1

test-needs: all $(TEST_NEEDS)

# How many files run side by side. A system test spends most of its time waiting on the station's
# timers, and a browser test some of it, so there are more than cores. The caps are for memory.
at_most = $(shell echo $$(($(1) < $(2) ? $(1) : $(2))))
AT_ONCE = $(call at_most,$(JOBS) * 3,16)
browser: AT_ONCE = $(call at_most,$(JOBS) * 3 / 2,8)

NODE_TEST = CUFFD_BUILD=$${CUFFD_BUILD:-build/$(TEST_VARIANT)} timeout --foreground $(TEST_SECONDS) \
	node --test --test-reporter=spec --test-concurrency=$(AT_ONCE) \
	$(if $(NAME),--test-name-pattern='$(NAME)')

run-smoke: $(OUT)/cuffd
	@$(NODE_TEST) tests/system/smoke.test.js

system browser: $(NODE_TOOLS)
	$(if $(ONLY),$(if $(call tests_in,$@,*.test.js),,$(error No $@ test has "$(ONLY)" in its path)))
	@$(MAKE) $(PARALLEL) VARIANT=$(TEST_VARIANT) test-needs
	@$(if $(call tests_in,$@,*.test.js),$(NODE_TEST) $(call tests_in,$@,*.test.js))

include tests/bench/build.mk
include tests/simulation/build.mk
include tests/system/faults/build.mk
