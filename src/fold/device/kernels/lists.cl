// Stage 2: the sign patterns of both sides of a support that are within its limit. A group takes
// one support at a time.
//
// Twice the excess of a side is a polynomial of degree 4 in its signs, and the Walsh-Hadamard
// transform of its coefficients gives its values. One transform serves 14 signs:
//
//   signs 0 and 1    choose one of the four bytes of a word, in the order of a Gray code
//   signs 2 to 7     choose the row of a table of 64 by 64 words
//   signs 8 to 13    choose its column
//   the others       are looped over

#define TRANSFORMED_SIGNS 14
// The words from one row to the next. The spare four spread the rows over the banks of local memory.
#define STRIDE 68
// A byte holds twice an excess, so the excess has the 8 bits from the byte's second on. These are
// their highest. The last excess has only 7 bits.
#define TOPS 0x81010100u
// No term has more than four signs, so such rows and columns begin as 0.
#define NO_TERM(i) (ones((uint)(i)) > 4)

// The cost h of a pattern.
INLINE int cost(ulong positions, ulong twist, ulong negative) {
  int twice = 0;
  UNROLL for (int k = 1; k <= L / 2; k++) {
    int c = correlation(positions, twist, negative, k);
    twice += (k <= LAGS ? 2 : 1) * c * c;
  }
  return twice / 2;
}

// The least cost that the parities of the correlations allow.
INLINE int floor_of(ulong positions, ulong twist) {
  int floor = 0;
  ROLLED for (int k = 1; k <= L / 2; k++)
    floor += correlation(positions, twist, 0, k) & (k <= LAGS ? 1 : 3);
  return floor;
}

// A floor for D_B, the number of lags of kind B that differ, over all holes and signs.
INLINE int least_asymmetry(ulong support) {
  if (!HOLE || L % 2) return 0;
  ulong forwards = two_turns(support, 0), backwards = two_turns(reversed(support), 0);
  int least = L;
  ROLLED for (int t = 0; t < L; t++) {
    uint mixed = after(forwards, t) ^ before(backwards, t);
    least = min(least, ones(mixed & ~KIND_A) + (L % 4 == 0 && middle_differs(support, t)));
  }
  return least;
}

// The positions whose signs are listed: all but the first, and for even L the first of each parity.
INLINE ulong free_positions(ulong positions) {
  ulong even = L % 2 ? 0 : positions & ~0UL / 3, odd = positions ^ even;
  return (even & (even - 1)) | (odd & (odd - 1));
}

// A term of the polynomial, given the set of its signs.
//   bits 0 to 11: its row and column    12, 13: its signs within a word
//   bit 14: its weight is 2, not 1      15: it is negated      from 16: its looped signs
INLINE uint term(uint signs, bool is_double, bool is_negated) {
  return (signs >> 2 & 4095) | (signs & 3) << 12 | is_double << 14 | is_negated << 15 |
         signs >> TRANSFORMED_SIGNS << 16;
}

// What a term adds to its word, given its bits 12 to 15.
INLINE uint value_of_term(int bits) {
  uint value = 0;
  for (int byte = 0; byte < 4; byte++)
    value += (1 - 2 * (ones((uint)(bits & (byte ^ byte >> 1))) & 1)) * (1u << 8 * byte);
  return value * (bits & 4 ? 2 : 1) * (bits & 8 ? -1 : 1);
}

// Writes the terms of the positions with a + b = c + d = `sum` modulo L, where a < b and c <= d.
// `sign_of` has a position's sign as a set, which is empty if that sign is fixed.
INLINE void write_terms(ulong positions, bool is_twisted, int sum, __local const uint* sign_of,
                        __global uint* terms, __local uint* term_count) {
  ulong paired = positions & two_turns(reversed(positions), 0) >> (L - 1 - sum);
  ulong lesser = 0, alone = 0;
  ROLLED for (int a = 0, b = sum; a < L; a++, b = b ? b - 1 : L - 1)
    lesser |= (ulong)(a < b) << a, alone |= (ulong)(a == b) << a;
  lesser &= paired, alone &= paired;
  int pairs = ones(lesser);
  int at = atomic_add(term_count, pairs * (pairs - 1) / 2 + pairs * ones(alone));
  for (; lesser; lesser &= lesser - 1) {
    int a = 63 - clz(lesser & -lesser), b = a > sum ? sum + L - a : sum - a;
    uint held = sign_of[a] ^ sign_of[b];
    for (ulong rest = (lesser & (lesser - 1)) | alone; rest; rest &= rest - 1) {
      int c = 63 - clz(rest & -rest), d = c > sum ? sum + L - c : sum - c;
      // On the twisted side, a pair is negated if its sum is L or more.
      bool is_negated = is_twisted && (a > sum) != (c > sum);
      terms[at++] = term(held ^ sign_of[c] ^ sign_of[d], c != d, is_negated);
    }
  }
}

INLINE void transform(uint v[64]) {
  UNROLL for (int bit = 1; bit < 64; bit *= 2)
    UNROLL for (int i = 0; i < 64; i++)
      if (!(i & bit)) {
        uint a = v[i], b = v[i | bit];
        v[i] = a + b, v[i | bit] = a - b;
      }
}

INLINE void transform_row(__local uint4* row) {
  uint v[64];
  UNROLL for (int i = 0; i < 16; i++) {
    uint4 four = row[i];
    v[4 * i] = four.x, v[4 * i + 1] = four.y, v[4 * i + 2] = four.z, v[4 * i + 3] = four.w;
  }
  UNROLL for (int i = 0; i < 64; i++) v[i] = NO_TERM(i) ? 0 : v[i];
  transform(v);
  UNROLL for (int i = 0; i < 16; i++) row[i] = (uint4)(v[4 * i], v[4 * i + 1], v[4 * i + 2], v[4 * i + 3]);
}

// Moves a column into `v` and transforms it. That leaves the table clear for the next loop.
INLINE void transform_column(__local uint* column, uint constant_term, uint v[64]) {
  UNROLL for (int i = 0; i < 64; i++) {
    if (NO_TERM(i)) v[i] = 0;
    else v[i] = column[i * STRIDE], column[i * STRIDE] = 0;
  }
  v[0] += constant_term;
  transform(v);
}

// Notes the signs of each pattern in a column whose excess, which wraps, is at most `limit`.
// `outer` has the signs from 8 on, of `signs` in all.
INLINE void note_hits(const uint v[64], int limit, uint outer, int signs, __global ulong* found,
                      __local uint* found_count) {
  uint above = (limit + 1) * 0x02020202u;
  UNROLL for (int row = 0; row < 64; row += 8) {
    uint any = 0, hits = 0;
    UNROLL for (int i = row; i < row + 8; i++) any |= (v[i] - above) & ~v[i];
    if (!(any & TOPS)) continue;
    UNROLL for (int i = 0; i < 8; i++) {
      uint low = (v[row + i] - above) & ~v[row + i] & TOPS;
      hits |= ((low | low >> 1) & 0x80808080u) >> (7 - i);
    }
    ROLLED for (; hits; hits &= hits - 1) {
      uint bit = lowest(hits), byte = bit / 8, number = outer | (row + bit % 8) << 2 | (byte ^ byte >> 1);
      if (number >> signs) continue;
      uint at = atomic_inc(found_count);
      if (at < LIST_ROOM) found[at] = number;
    }
  }
}

// The number of pairs of patterns within the limit.
INLINE ulong count_rings(__local const uint* x, __local const uint* y, int limit) {
  ulong rings = 0;
  for (int e = 0; e <= limit; e++) rings += (ulong)(x[e + 1] - x[e]) * (y[limit - e + 1] - y[0]);
  return rings;
}

KERNEL void lists(__global Counts* counts, __global Report* reports, __global Pairing* pairings,
                  __global ulong* pool, uint pool_room, __global const ulong* supports,
                  uint support_count, int budget, __global uint* all_terms, __global ulong* all_found) {
  __local uint4 rows[64 * STRIDE / 4];
  __local uint values[16], sign_of[L], first[2][EXCESSES + 1], next[EXCESSES];
  __local uint ticket, term_count, found_count, fits;
  __local uint* table = (__local uint*)rows;
  __global uint* terms = all_terms + get_group_id(0) * TERM_ROOM;
  __global ulong* found = all_found + get_group_id(0) * LIST_ROOM;
  int me = get_local_id(0);
  for (int i = me; i < 64 * STRIDE; i += GROUP) table[i] = 0;
  if (me < 16) values[me] = value_of_term(me);

  for (;;) {
    SYNC;
    if (me == 0) ticket = atomic_inc(&counts->support_tickets);
    SYNC;
    if (ticket >= support_count) break;
    ulong support = supports[ticket];
    int imbalance = 2 * ones(support) - L;
    int x_floor = floor_of(support, 0), y_floor = floor_of(ALL ^ support, ALL ^ support);
    int floor = 4 * imbalance * imbalance + 16 * (x_floor + y_floor);
    int limit = (budget - 16 * least_asymmetry(support) - floor) >> 6;
    int most_signs = max(ones(free_positions(support)), ones(free_positions(ALL ^ support)));
    bool is_too_large = limit >= EXCESSES || (limit >= 0 && most_signs > MOST_SIGNS);
    uint patterns = 0;

    // The smaller side comes first. `left` is what its least excess leaves for the larger.
    int left = is_too_large ? -1 : limit;
    ROLLED for (int turn = 0; turn < 2 && left >= 0; turn++) {
      int side = turn ^ (imbalance > 0), own_floor = side ? y_floor : x_floor;
      ulong positions = side ? ALL ^ support : support, twist = side ? positions : 0;
      ulong free = free_positions(positions);
      int size = ones(positions), signs = ones(free);
      patterns += 1u << signs;
      if (me < L) sign_of[me] = (uint)(free >> me & 1) << ones(free & ((1UL << me) - 1));
      if (me < EXCESSES) next[me] = 0;
      if (me == 0) term_count = found_count = 0;
      SYNC;
      if (me < L) write_terms(positions, side, me, sign_of, terms, &term_count);
      int middles = L % 2 ? 0 : ones(positions & two_turns(positions, 0) >> L / 2);
      uint constant_term = (size * size - size + (side ? -middles : middles) - 2 * own_floor) / 4 * 0x01010101u;
      uint loops = 1u << max(signs - TRANSFORMED_SIGNS, 0);
      SYNC;

      int count = term_count;
      ROLLED for (uint loop = 0; loop < loops; loop++) {
        _Pragma("unroll 4") for (int i = me; i < count; i += GROUP) {
          uint t = terms[i], looped_parity = ones(t & loop << 16);
          atomic_add(table + (t & 63) * STRIDE + (t >> 6 & 63), values[(t >> 12 ^ looped_parity << 3) & 15]);
        }
        SYNC;
        transform_row(rows + me * (STRIDE / 4));
        SYNC;
        uint v[64];
        transform_column(table + me, constant_term, v);
        note_hits(v, left, loop << TRANSFORMED_SIGNS | me << 8, signs, found, &found_count);
        SYNC;
      }

      // Evaluate the hits exactly, and sort them into the pool by their excess.
      uint listed = min(found_count, (uint)LIST_ROOM);
      ROLLED for (uint i = me; i < listed; i += GROUP) {
        uint number = found[i];
        ulong negative = 0;
        UNROLL for (int p = 0; p < L; p++) negative |= number & sign_of[p] ? 1UL << p : 0;
        int excess = min((cost(positions, twist, negative) - own_floor) / 4, left + 1);
        found[i] = negative | (ulong)excess << 56;
        if (excess <= left) atomic_inc(next + excess);
      }
      SYNC;
      is_too_large = found_count > LIST_ROOM;
      if (me == 0) {
        uint total = 0;
        for (int e = 0; e < EXCESSES; e++) total += next[e];
        uint at = atomic_add(&counts->pooled, total);
        fits = (ulong)at + total <= pool_room;
        if (!fits) counts->overflowed = 1;
        for (int e = 0; e < EXCESSES; e++) first[side][e] = at, at += next[e], next[e] = first[side][e];
        first[side][EXCESSES] = at;
      }
      SYNC;
      ROLLED for (uint i = me; fits && i < listed; i += GROUP)
        if (excess_of(found[i]) <= left) pool[atomic_inc(next + excess_of(found[i]))] = found[i];
      int least = 0;
      while (least <= left && first[side][least + 1] == first[side][0]) least++;
      left = fits && !is_too_large ? left - least : -1;
      SYNC;
    }

    if (me == 0) {
      is_too_large |= left >= 0 && count_rings(first[0], first[1], limit) > MOST_RINGS;
      reports[ticket].fate = is_too_large ? HANDED_BACK : SEARCHED;
      reports[ticket].patterns = patterns;
      if (left >= 0 && !is_too_large) {
        __global Pairing* pairing = pairings + atomic_inc(&counts->pairings);
        pairing->support = support, pairing->report = ticket, pairing->floor = floor, pairing->limit = limit;
        for (int e = 0; e <= EXCESSES; e++) pairing->first[0][e] = first[0][e], pairing->first[1][e] = first[1][e];
      }
    }
  }
}
