/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_2_MYTARGET_CODES_H_3D88B7D5
#define LABS_2_MYTARGET_CODES_H_3D88B7D5

#include <stdint.h>

#define LABS_2_MYTARGET_CODES_COUNT 2
#define LABS_2_MYTARGET_CODES_LENGTH 7
/* N = 7 */
static const int8_t labs_2_mytarget_codes_codes[LABS_2_MYTARGET_CODES_COUNT][LABS_2_MYTARGET_CODES_LENGTH] = {
    {+1, +1, +1, -1, -1, +1, -1},
    {-1, +1, -1, -1, -1, -1, -1},
};

#endif
