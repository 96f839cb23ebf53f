#include <stdio.h>

int main(void)
{
    puts("cuffd " CUFFD_VERSION);
    return 0;
}
