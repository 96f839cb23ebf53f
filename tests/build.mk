# Tests, all found by their names.
#
#   make test                       installs what the tests need, and runs them all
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

.PHONY: test unit system browser run-unit test-needs $(UNIT_PROGRAMS:=.run)

TEST_VARIANT := $(or $(VARIANT),asan)
TEST_SECONDS := 900

# A failure in one kind of test does not hide the results of the others.
test:
	@$(INSTALL_PACKAGES) build demo firmware test
	@$(MAKE) --no-print-directory $(NODE_TOOLS)
	@$(MAKE) $(PARALLEL) all benchmarks
	@failed=; for kind in unit simulation system browser; do \
	    $(MAKE) --no-print-directory $$kind || failed="$$failed $$kind"; \
	done; \
	if [ -n "$$failed" ]; then echo "Tests failed:$$failed"; exit 1; fi; echo "All tests passed."

unit:
	@$(MAKE) $(PARALLEL) --keep-going VARIANT=$(TEST_VARIANT) run-unit

run-unit: $(UNIT_PROGRAMS:=.run)
	$(if $(ONLY),$(if $^,,$(error No unit test has "$(ONLY)" in its path)))

$(UNIT_PROGRAMS:=.run): %.run: %
	@echo $< && UBSAN_OPTIONS=print_stacktrace=1 timeout $(TEST_SECONDS) $< 2>&1

test-needs: all $(TEST_NEEDS)

NODE_TEST = CUFFD_BUILD=$${CUFFD_BUILD:-build/$(TEST_VARIANT)} timeout --foreground $(TEST_SECONDS) \
	node --test --test-reporter=spec --test-concurrency=$(JOBS) \
	$(if $(NAME),--test-name-pattern='$(NAME)')

system browser: $(NODE_TOOLS)
	$(if $(ONLY),$(if $(call tests_in,$@,*.test.js),,$(error No $@ test has "$(ONLY)" in its path)))
	@$(MAKE) $(PARALLEL) VARIANT=$(TEST_VARIANT) test-needs
	@$(if $(call tests_in,$@,*.test.js),$(NODE_TEST) $(call tests_in,$@,*.test.js))

include tests/bench/build.mk
include tests/simulation/build.mk
include tests/system/faults/build.mk
