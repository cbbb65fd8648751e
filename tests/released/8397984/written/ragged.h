/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_RAGGED_H_EE7A1B2B
#define LABS_RAGGED_H_EE7A1B2B

#include <stdint.h>

#define LABS_RAGGED_COUNT 4
static const int8_t labs_ragged_code_0[4] =
    {+1, +1, +1, -1};
static const int8_t labs_ragged_code_1[1] =
    {+1};
#define LABS_RAGGED_CODE_1_SIGNS "+"
static const int8_t labs_ragged_code_2[7] =
    {+1, +1, -1, +1, -1, -1, +1};
static const int8_t labs_ragged_code_3[2] =
    {-1, -1};

#endif
