// The choice of a move. All are ranked afresh at each step, by products of four bytes.
//
// Move x of a line changes the weighted energy in proportion to rest_x - t_x g_x. Of rest_x only the
// **mirror sum** of the products t_{x+k} t_{x-k} depends on the spins, and it gets one mean weight.
// The centre of a skew-symmetric sequence is never flipped.
//
// The moves x = 4m + a of a line read the same words for all m, and are ranked in one **turn**.

#define TURNS (4 * STRANDS)

// For each ratio: by word of four lags, the factor of the pulls, in units of 1/256.
__constant uint weights[RATIOS][WORDS] = {WEIGHTS};
// For each ratio, by move: the part of its rank that never changes, with its number in the low
// bits, and the weight of its mirror sum. A place that is no move has a very high rank.
__constant int rank_parts[RATIOS][TURNS][MOVE_WORDS][2] = {RANK_PARTS};

// Each move has a byte, with a low bit set for each further step that it stays put.
#define HOLD_WORDS ((MOVE_WORDS + 3) / 4)
#define HOLD_ROOM (TURNS * HOLD_WORDS)
#define hold_word(turn, m) holds[((turn) * HOLD_WORDS + (m) / 4) * GROUP]

INLINE void hold(__local uint* holds, int line, int x, int steps) {
  ((__local uchar*)&hold_word(4 * line + x % 4, x / 4))[x / 4 % 4] = (1 << steps) - 1;
}

// Multiplies the even and the odd bytes in 16 bits each, and rounds them to signed bytes.
INLINE uint pulls_of(uint correlations, uint weight) {
  uint centre = 0x800080u - 0x800080u * weight;
  uint even = (correlations & 0xff00ff) * weight + centre, odd = (correlations >> 8 & 0xff00ff) * weight + centre;
  return bitselect(odd, even >> 8, 0xff00ffu);
}

// Gives g_x and the mirror sum for each move of a turn. The mirror sum still lacks its line's sign.
INLINE void sum_products(__local uint* lines, const uint pulls[WORDS], int line, int a, int g[MOVE_WORDS],
                         int mirrored[MOVE_WORDS]) {
  // Word m has the spins from 4m + a downwards.
  uint before[MOVE_WORDS];
  int base = length(line) - 1 - a - 4 * (MOVE_WORDS - 1);
  UNROLL for (int i = 0; i < MOVE_WORDS; i++) {
    uint low = word(mirror_line(line), (base >> 2) + i), high = word(mirror_line(line), (base >> 2) + i + 1);
    before[MOVE_WORDS - 1 - i] = joined(low, high, base);
  }
  UNROLL for (int m = 0; m < MOVE_WORDS; m++) {
    int sum = 0;
    UNROLL for (int j = 0; j <= m; j++) sum = dot4(pulls[j], before[m - j], sum);
    g[m] = mirror_sign(line) * sum, mirrored[m] = 0;
  }
  UNROLL for (int i = 0; i < WORDS; i++) {
    uint after = joined(word(line, i), word(line, i + 1), a);
    UNROLL for (int m = 0; m < MOVE_WORDS; m++) {
      if (m > i) continue;
      g[m] = dot4(pulls[i - m], after, g[m]);
      if (i <= 2 * m) mirrored[m] = dot4(before[2 * m - i], after, mirrored[m]);
    }
  }
}

// The number of the best move that is not held, or 0 if all are. It counts the holds down.
INLINE int choose(__local uint* lines, __local uint* holds, const uint c[WORDS], int ratio) {
  uint pulls[WORDS];
  UNROLL for (int j = 0; j < WORDS; j++) pulls[j] = pulls_of(c[j], weights[ratio][j]);
  int best = INT_MAX - (NUMBERS - 1);
  ROLLED for (int turn = 0; turn < TURNS; turn++) {
    int line = turn / 4, a = turn % 4, last = length(line) - 1, g[MOVE_WORDS], mirrored[MOVE_WORDS];
    sum_products(lines, pulls, line, a, g, mirrored);
    // The line's sign at the facing lag of move a, which lies in one of the last three words.
    uint facing[3], held = 0;
    UNROLL for (int q = 0; q < 3; q++)
      facing[q] = (last - 2 * a) / 4 == WORDS - 1 - q ? (mirror_sign(line) & 255u) << (last - 2 * a) % 4 * 8 : 0;
    UNROLL for (int m = 0; m < MOVE_WORDS; m++) {
      int t = ((__local signed char*)&word(line, m))[a], change = -t * g[m];
      if (SKEW) {  // The two flipped spins keep their product, so the facing one leaves both sums.
        UNROLL for (int q = 0; q < 3; q++)
          if (WORDS - 1 - q >= 2 * m) change = dot4(pulls[WORDS - 1 - q - 2 * m], facing[q], change);
        if (12 * m + 11 >= FREE_SPINS) mirrored[m] -= t * spin(line, clamp(12 * m + 3 * a - last, -1, last));
      }
      __constant int* parts = rank_parts[ratio][turn][m];
      int rank = change * (RANKS_A_PULL * NUMBERS) + mirrored[m] * parts[1] + parts[0];
      if (m % 4 == 0) held = hold_word(turn, m), hold_word(turn, m) = held >> 1 & 0x7f7f7f7f;
      if (!(held & 1 << m % 4 * 8)) best = min(best, rank);
    }
  }
  return best & (NUMBERS - 1);
}
