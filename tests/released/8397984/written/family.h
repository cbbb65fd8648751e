/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */
#ifndef LABS_FAMILY_H_77DC7238
#define LABS_FAMILY_H_77DC7238

#include <stdint.h>

#define LABS_FAMILY_COUNT 3
#define LABS_FAMILY_LENGTH 40
/* N = 40 */
static const int8_t labs_family_codes[LABS_FAMILY_COUNT][LABS_FAMILY_LENGTH] = {
    {+1, -1, -1, -1, +1, +1, -1, -1, +1, +1, -1, +1, +1, -1, +1, +1,
     -1, -1, +1, +1, -1, -1, -1, -1, -1, +1, +1, -1, +1, +1, +1, +1,
     -1, +1, +1, +1, -1, +1, -1, +1},
    {+1, -1, +1, +1, +1, +1, +1, -1, -1, -1, +1, -1, +1, -1, -1, +1,
     -1, +1, +1, -1, +1, -1, +1, +1, +1, -1, +1, -1, +1, -1, -1, -1,
     +1, +1, -1, -1, -1, +1, +1, +1},
    {+1, -1, -1, -1, +1, -1, -1, +1, +1, -1, -1, -1, -1, -1, -1, -1,
     +1, +1, -1, -1, +1, -1, -1, -1, -1, +1, -1, -1, +1, +1, +1, +1,
     +1, -1, -1, -1, -1, -1, +1, +1},
};

#endif
