/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_ONE_H_FB00D4B6
#define LABS_ONE_H_FB00D4B6

#include <stdint.h>

#define LABS_ONE_COUNT 1
#define LABS_ONE_LENGTH 5
/* N = 5 */
static const int8_t labs_one_codes[LABS_ONE_COUNT][LABS_ONE_LENGTH] = {
    {+1, +1, +1, -1, +1},
};

#endif
