/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_EQUAL_SPINS_H_4CFC6A63
#define LABS_EQUAL_SPINS_H_4CFC6A63

#include <stdint.h>

#define LABS_EQUAL_SPINS_COUNT 2
#define LABS_EQUAL_SPINS_LENGTH 6
/* N = 6 */
static const int8_t labs_equal_spins_codes[LABS_EQUAL_SPINS_COUNT][LABS_EQUAL_SPINS_LENGTH] = {
    {+1, +1, +1, +1, +1, +1},
    {-1, -1, -1, -1, -1, -1},
};

#endif
