# The linters.
#
#   make lint      every linter on every file, or on FILES='daemon/ward web/board.js'
#   make format    rewrites the same files in the house style

.PHONY: lint format lint-all lint-style lint-includes lint-shell lint-web lint-types

FILES ?= .ci daemon docs firmware-client proto tests web $(wildcard *.json)
lint_files = $(patsubst ./%,%,$(sort $(shell find /dev/null $(wildcard $(FILES)) -type f \( $(1) \))))
LINTED_C = $(call lint_files,-name '*.[ch]')
LINTED_WEB = $(call lint_files,-name '*.js' -o -name '*.css' -o -name '*.json')
LINTED_SHELL = $(call lint_files,-name '*.sh' -o -path .ci/run -o -name '*postinst' -o -name '*postrm' \
	-o -name '*prerm')
BIOME := node_modules/.bin/biome

lint:
	$(if $(wildcard $(FILES)),,$(error No such files: $(FILES)))
	@$(INSTALL_PACKAGES) build firmware test lint
	@$(MAKE) $(PARALLEL) --keep-going lint-all
	@echo "Lint passed."

format: $(NODE_TOOLS)
	@$(if $(LINTED_C),clang-format -i $(LINTED_C))
	@$(if $(LINTED_WEB),$(BIOME) check --write --no-errors-on-unmatched $(LINTED_WEB))

lint-all: lint-style lint-includes lint-shell lint-web lint-types \
	$(patsubst %,build/lint/%.tidy,$(filter %.c,$(LINTED_C)))

lint-style:
	@$(if $(LINTED_C),clang-format --dry-run --Werror $(LINTED_C))

lint-includes:
	@bash .ci/check-includes.sh $(LINTED_C)

lint-shell:
	@$(if $(LINTED_SHELL),shellcheck $(LINTED_SHELL))

lint-web: $(NODE_TOOLS)
	@$(if $(LINTED_WEB),$(BIOME) ci --error-on-warnings --no-errors-on-unmatched $(LINTED_WEB))

lint-types: $(NODE_TOOLS)
	@$(if $(filter web/%.js,$(LINTED_WEB)),node_modules/.bin/tsc --project tsconfig.json)

# clang-tidy is slow, so a stamp records each file that has passed with the headers that it reads.
# A folder that needs other flags sets them so:  build/lint/FOLDER/%: TIDY_FLAGS += -DNAME
build/lint/%.tidy: % $(wildcard .clang-tidy tests/.clang-tidy)
	@mkdir -p $(@D) && echo "clang-tidy $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) $(WARNINGS) $(TIDY_FLAGS) -fno-caret-diagnostics
	@$(CC) $(LANGUAGE) -MM -MG -MP -MT $@ -MF $@.d $< && touch $@

-include $(shell find build/lint -name '*.d' 2>/dev/null)
