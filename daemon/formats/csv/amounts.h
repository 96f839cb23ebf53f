/* A cell that holds a vital: "128", "37,2 °C", "120/80 mmHg". */
#pragma once

#include <stdbool.h>

struct amounts {
    int count; /* 0 for a cell that is empty, or says "-" or "null" */
    double values[2];
    bool kilopascals, fahrenheit;
};

/* False if the cell is something else. */
bool amounts_parse(const char *cell, struct amounts *amounts);
