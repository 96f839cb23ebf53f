# cuffd. All but main() goes into a library, which the unit tests link too.

DAEMON_LIBS := -lmosquitto -lmicrohttpd -lcjson -lcsv -lcurl -lsqlite3 -lsystemd -lsodium -linih -lunistring -lssl -lcrypto -lm -pthread
DAEMON_SOURCES := $(filter-out daemon/cli/main.c,$(call sources_in,daemon))

all: $(OUT)/cuffd

$(OUT)/libcuffd.a: $(call objects_of,$(DAEMON_SOURCES) build/embedded/migrations.c build/embedded/web.c)

$(OUT)/cuffd: $(OUT)/obj/daemon/cli/main.o $(OUT)/libcuffd.a $(OUT)/libproto.a
	$(LINK) -o $@ $^ $(DAEMON_LIBS)

MIGRATIONS := $(sort $(wildcard daemon/store/migrations/*/*.sql))

build/embedded/migrations.c: daemon/embed.sh $(MIGRATIONS)
	@mkdir -p $(@D)
	@daemon/embed.sh migration_files daemon/store/migrations $(MIGRATIONS) >$@

include daemon/packaging/build.mk
