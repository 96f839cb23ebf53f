# The cuff's firmware and the simulated board that it runs on, as one library for this machine.

CORE_SOURCES := $(call sources_in,firmware-client/core)
SIM_SOURCES := $(call sources_in,firmware-client/sim)

TEST_ARCHIVES += $(OUT)/libcuff.a

$(OUT)/libcuff.a: $(call objects_of,$(CORE_SOURCES) $(SIM_SOURCES))
