/* Preloaded into a program, this gives the name "localhost" the addresses that CUFFD_ADDRESSES
 * lists, in that order and with spaces between. */
#include <dlfcn.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved names */

int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                struct addrinfo **found)
{
    __typeof__(getaddrinfo) *real;
    *(void **)&real = dlsym(RTLD_NEXT, "getaddrinfo");
    const char *list = getenv("CUFFD_ADDRESSES");
    if (!list || !name || strcmp(name, "localhost") != 0)
        return real(name, service, hints, found);
    char address[64];
    for (int used; sscanf(list, "%63s%n", address, &used) == 1; list += used) {
        if (real(address, service, hints, found) != 0)
            abort();
        while (*found)
            found = &(*found)->ai_next;
    }
    return 0;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
