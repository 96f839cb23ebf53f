#include "daemon/store/probe.h"

#include "daemon/store/query.h"

void store_probe_write(struct store *store)
{
    query_run(store, "REPLACE INTO probe VALUES (1, randomblob(1048576))", NO_ARGS);
}

void store_probe_clear(struct store *store)
{
    query_run(store, "DELETE FROM probe", NO_ARGS);
}
