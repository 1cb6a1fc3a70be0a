/* The same tests, built with the arithmetic that a 32-bit machine uses. */
#include "tests/unit/test_bits.c" /* NOLINT(bugprone-suspicious-include) */
