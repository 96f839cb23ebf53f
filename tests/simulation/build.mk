# The ward simulation, which docs/safety.md describes. A seed is 400 events.
#
#   make simulation                 a few seeds, under the sanitizers
#   make simulation SEEDS=7         one seed, or a range such as 1-500
#   make simulation-soak            ten million events, on the build that ships

$(OUT)/ward-simulation: $(call objects_of,$(call sources_in,tests/simulation)) $(LINKED_ARCHIVES)
	$(LINK_TEST)

.PHONY: simulation run-simulation simulation-soak

simulation:
	@$(MAKE) $(PARALLEL) VARIANT=$(TEST_VARIANT) run-simulation

run-simulation: $(OUT)/ward-simulation
	@$< $(subst -, ,$(if $(filter file,$(origin SEEDS)),1-100,$(SEEDS)))

simulation-soak: $(OUT)/ward-simulation
	@seq 1 500 25000 | xargs -P $(JOBS) -I FIRST sh -c '$< FIRST $$((FIRST + 499))'
