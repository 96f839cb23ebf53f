# `make firmware`: the Cortex-M3 image, and a check that the core still fits a small part.

FLASH_LIMIT := 32768
RAM_LIMIT := 16384

ARM_PORT := firmware-client/ports/cortex-m
ARM_OUT := build/firmware
ARM_CC := arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb --specs=picolibc.specs -Os -g
ARM_CORE := $(call sources_in,firmware-client/core) \
	$(filter-out proto/text/encoding.c proto/text/recording/%,$(call sources_in,proto))
ARM_IMAGE := $(ARM_CORE) $(call sources_in,firmware-client/sim) $(ARM_PORT)/main.c $(ARM_PORT)/mps2.c
ARM_KEPT := footprint cuff_start cuff_step cuff_set_online cuff_receive cuff_scan cuff_state \
	cuff_queued cuff_sensor_preset
arm_objects_of = $(patsubst %.c,$(ARM_OUT)/obj/%.o,$(1))

.PHONY: firmware
firmware: $(ARM_OUT)/cuff.elf $(ARM_OUT)/footprint.elf
	@bash $(ARM_PORT)/footprint.sh $(ARM_OUT)/footprint.elf $(FLASH_LIMIT) $(RAM_LIMIT) \
	    $(patsubst %.c,$(ARM_OUT)/obj/%.ci,$(ARM_CORE))
	@echo "$< has run under emulation only, never on a board: see docs/porting.md."

$(ARM_OUT)/.packages-checked: $(PACKAGE_LISTS)/firmware.txt
	@$(if $(filter no,$(CHECK_PACKAGES)),true,$(INSTALL_PACKAGES) --check firmware)
	@mkdir -p $(@D) && touch $@

# Debian's jsmn.h lies among the host's headers, which therefore come last. ccache would not
# bring back the call graph that is written beside each object.
$(ARM_OUT)/obj/%.o: %.c | $(ARM_OUT)/.packages-checked
	@mkdir -p $(@D)
	$(call brief,CC)CCACHE_DISABLE=1 $(ARM_CC) -std=c11 -I. -idirafter /usr/include $(WARNINGS) -ffunction-sections \
	    -fdata-sections -fcallgraph-info=su -MMD -MP -c -o $@ $<

$(ARM_OUT)/cuff.elf: $(call arm_objects_of,$(ARM_IMAGE))
	$(call brief,LINK)$(ARM_CC) --oslib=semihost -o $@ $^ -Wl,--defsym=__flash=0 \
	    -Wl,--defsym=__flash_size=256K,--defsym=__ram=0x20000000,--defsym=__ram_size=128K

$(ARM_OUT)/footprint.elf: $(call arm_objects_of,$(ARM_CORE) $(ARM_PORT)/footprint.c)
	$(call brief,LINK)$(ARM_CC) -nostartfiles -o $@ $^ -Wl,--entry=cuff_step \
	    -Wl,--defsym=__stack_size=0 $(ARM_KEPT:%=-Wl,--require-defined=%)

TEST_NEEDS += $(ARM_OUT)/cuff.elf $(ARM_OUT)/footprint.elf $(call objects_of,firmware-client/ports/example/example.c)

build/lint/$(ARM_PORT)/%: TIDY_FLAGS += --target=thumbv7m-none-eabi \
	-isystem /usr/lib/picolibc/arm-none-eabi/include

-include $(shell find $(ARM_OUT)/obj -name '*.d' 2>/dev/null)
