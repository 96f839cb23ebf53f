# The benchmarks. docs/performance.md has their method, and the variables that `make bench` takes.
#
#   make bench         measures the release build, and prints each figure beside its target
#   make benchmarks    only builds the instruments: tests/bench/NAME.c as build/bench/NAME

.PHONY: bench benchmarks

benchmarks: $(patsubst tests/%.c,$(OUT)/%,$(wildcard tests/bench/*.c)) $(OUT)/bench/load

$(OUT)/bench/%: $(OUT)/obj/tests/bench/%.o $(LINKED_ARCHIVES)
	@mkdir -p $(@D)
	$(LINK_TEST)

$(OUT)/bench/fill: $(call objects_of,tests/bench/load/traffic.c)

$(OUT)/bench/load: $(call objects_of,$(call sources_in,tests/bench/load)) $(LINKED_ARCHIVES)
	@mkdir -p $(@D)
	$(LINK_TEST)

test-needs: $(OUT)/bench/load $(OUT)/bench/fill

comma := ,
bench_runs = $(filter $(1),$(or $(subst $(comma), ,$(ONLY)),$(1)))

# SQLite's binding is compiled against the headers of the Node that will run it, not downloaded.
NODE_RED_INSTALLED := build/node-red/.installed
$(NODE_RED_INSTALLED): tests/bench/node-red/package-lock.json
	@mkdir -p $(@D) && cp .npmrc $(<D)/package.json $< $(@D)
	cd $(@D) && npm ci && JOBS=$(JOBS) npm_config_build_from_source=true \
	    npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" \
	    npm rebuild better-sqlite3 --ignore-scripts=false
	@touch $@

bench:
	@$(INSTALL_PACKAGES) build demo bench
	@$(MAKE) $(PARALLEL) all benchmarks $(NODE_TOOLS) \
	    $(if $(filter no,$(NODE_RED)),,$(if $(call bench_runs,intake),$(NODE_RED_INSTALLED)))
	@CUFFD_BUILD=$(OUT) node tests/bench/run.js $(subst $(comma), ,$(ONLY))
