# cuff-node, the Linux port. All but main() goes into a library, which the unit tests link too.

include firmware-client/core/build.mk

NODE_LIBS := -lmosquitto -lcjson -lcsv -lm
NODE_MAIN := firmware-client/ports/linux/main.c
NODE_SOURCES := $(filter-out $(NODE_MAIN),$(call sources_in,firmware-client/ports/linux))

TEST_ARCHIVES += $(OUT)/libnode.a
TEST_LIBS += $(NODE_LIBS)

all: $(OUT)/cuff-node

$(OUT)/libnode.a: $(call objects_of,$(NODE_SOURCES))

$(OUT)/cuff-node: $(call objects_of,$(NODE_MAIN)) $(OUT)/libnode.a $(OUT)/libcuff.a $(OUT)/libproto.a
	$(LINK) -o $@ $^ $(NODE_LIBS)
include firmware-client/ports/cortex-m/build.mk
