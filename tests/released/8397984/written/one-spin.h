/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_ONE_SPIN_H_D2749BE1
#define LABS_ONE_SPIN_H_D2749BE1

#include <stdint.h>

#define LABS_ONE_SPIN_COUNT 1
#define LABS_ONE_SPIN_LENGTH 1
/* N = 1 */
static const int8_t labs_one_spin_codes[LABS_ONE_SPIN_COUNT][LABS_ONE_SPIN_LENGTH] = {
    {+1},
};
#define LABS_ONE_SPIN_CODE_0_SIGNS "+"

#endif
