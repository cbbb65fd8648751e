// A random number below `bound`, by xorshift.
INLINE uint below(uint* state, uint bound) {
  *state ^= *state << 13, *state ^= *state >> 17, *state ^= *state << 5;
  return mul_hi(*state, bound);
}

// Each walker has a row. It comes with a seed and the bits of a start. It leaves with the lowest
// energy of the walk and the bits of that sequence, or with `bar` if no energy was below that.
KERNEL void walk(__global uint* rows, int steps, int bar) {
  __local uint all_lines[LINE_ROOM * GROUP], all_holds[HOLD_ROOM * GROUP];
  __local uint *lines = all_lines + get_local_id(0), *holds = all_holds + get_local_id(0);
  __global uint* row = rows + get_global_id(0) * ROW_WORDS;
  uint random = row[0] | 1, c[WORDS];
  ROLLED for (int i = 0; i < HOLD_ROOM; i++) holds[i * GROUP] = 0;
  load(lines, c, row + 1);
  ROLLED for (int step = 0;; step++) {
    int energy = energy_of(c);
    if (energy < bar) bar = energy, store(lines, row + 1);
    if (step == steps) break;
    int number = choose(lines, holds, c, get_group_id(0) % RATIOS), line = number % STRANDS, x = number / STRANDS;
    hold(holds, line, x, 1 + below(&random, LONGEST_HOLD));
    flip(lines, c, line, x);
  }
  row[0] = bar;
}
