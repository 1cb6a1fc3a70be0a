/* The value of a CSV cell, in the ways that people and spreadsheets write one. */
#ifndef TOOLS_SIM_NUMBERS_H
#define TOOLS_SIM_NUMBERS_H

#include "tools/sim/csv.h"

typedef enum CsvReading {
    CSV_NUMBER,
    CSV_NO_NUMBER,
    CSV_TOO_WIDE,
    CSV_ROUNDED /* in scientific notation, with fewer digits than the number has */
} CsvReading;

/* `value` has the words for `width` bits; a negative number is its two's complement there. `base`
 * gets 2, 10 or 16: that in which to answer the writer. The cell is not empty. */
CsvReading gem_csv_number(const CsvReader *reader, CsvCell cell, uint64_t *value, uint32_t width,
                          uint32_t *base);

#endif
