/* `cuffd demo`: a private broker, the station and a simulated ward, all gone when it ends. */
#pragma once

int demo_main(int argc, char **argv);
