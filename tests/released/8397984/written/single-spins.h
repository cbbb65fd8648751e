/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_SINGLE_SPINS_H_7C24E3B2
#define LABS_SINGLE_SPINS_H_7C24E3B2

#include <stdint.h>

#define LABS_SINGLE_SPINS_COUNT 3
#define LABS_SINGLE_SPINS_LENGTH 1
/* N = 1 */
static const int8_t labs_single_spins_codes[LABS_SINGLE_SPINS_COUNT][LABS_SINGLE_SPINS_LENGTH] = {
    {+1},
    {-1},
    {+1},
};

#endif
