/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_TALL_H_0E066576
#define LABS_TALL_H_0E066576

#include <stdint.h>

#define LABS_TALL_COUNT 5
#define LABS_TALL_LENGTH 3
/* N = 3 */
static const int8_t labs_tall_codes[LABS_TALL_COUNT][LABS_TALL_LENGTH] = {
    {-1, +1, -1},
    {+1, -1, -1},
    {+1, -1, +1},
    {-1, -1, +1},
    {+1, +1, -1},
};

#endif
