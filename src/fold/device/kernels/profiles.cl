// What a sign pattern contributes to the tests (6) and (7) of the holes, at every position.
//
// Position t has two holes, at t and half a turn on. Their tests are the four bytes of one word,
// from the lowest: the first hole's spare and margin, and the second's. 128 stands for 0.
// docs/algorithms/fold-on-a-gpu.md shows that no wanted hole is lost where a byte spills into the
// next.

#define ZEROS 0x80808080u
#define SPARES 0x00010001u
#define MARGINS 0x01000100u
#define SECOND_SPARE 0x00010000u
// What one more in g adds to the first hole, and takes from the second.
#define JOINT ((1u - 0x100u) * (1u - SECOND_SPARE))

typedef struct {
  // The pattern's share of the word of tests.
  uint tests[L];
  // The spin at t if t is on this side, and else the side's convolution. The product of the two
  // sides' links is the one term of g that depends on both.
  uint links[L];
  // For odd L, a bit for each mixed lag. The two sides' bits differ where that lag, or L less it,
  // is of kind A and differs.
  uint mixed[L];
} Profile;

// What the support alone says about position t. In x, y and z are the lags that pair two x about t,
// two y, and one of each. In w is the support's share of the word of tests.
INLINE uint4 mirror_at(ulong support, int t, int threshold, int floor) {
  uint a = after(two_turns(support, 0), t), b = before(two_turns(reversed(support), 0), t);
  uint mixed = a ^ b, middle = middle_differs(support, t);
  int spare = (threshold - floor / 4 - 4 * L + 1 - L / 2 * 2) >> 2;
  if (L % 2 == 0) spare += ones(mixed & KIND_A) + (L % 4 == 2 && middle);
  int margin = (3 * L - 1) / 2 - ones(mixed) - middle;
  uint tests = ZEROS + spare * SPARES + margin * MARGINS + (L % 2 ? ones(mixed) * SECOND_SPARE : 0);
  return (uint4)(a & b, ~(a | b) & LAG_BITS, mixed, tests);
}

// The words of a line that lie before position 0.
#define BEHIND ((L / 2 + 3) / 4)
#define bytes_at(words, i) ((uint)((words[(i) / 4] | (ulong)words[(i) / 4 + 1] << 32) >> (i) % 4 * 8))

INLINE void make_profile(ulong support, int side, ulong pattern, __local const uint4* mirrors, Profile* profile) {
  ulong positions = side ? ALL ^ support : support, twist = side ? positions : 0, negative = pattern & ALL;
  ulong forwards = two_turns(negative, twist), backwards = two_turns(reversed(negative), reversed(twist));

  // The side's entries plus 1, a byte each. The products spread four bits over four bytes.
  uint line[BEHIND + 17];
  ulong off = ~two_turns(positions, 0), plus = ~(off | forwards);
  UNROLL for (int i = -BEHIND; i < 16; i++) {
    uint zeros = (i < 0 ? ~positions >> (L + 4 * i) : off >> 4 * i) & 15;
    uint pluses = (i < 0 ? (positions ^ negative ^ twist) >> (L + 4 * i) : plus >> 4 * i) & 15;
    line[BEHIND + i] = (zeros * 0x204081 & 0x1010101) | (pluses * 0x408102 & 0x2020202);
  }
  line[BEHIND + 16] = 0;

  // The convolution of the line with the correlations, four positions a word. `bias` takes out
  // the 1 that was added to each entry, and adds 128.
  uint sums[(L + 3) / 4], bias = 128;
  UNROLL for (int w = 0; 4 * w < L; w++) sums[w] = 0;
  UNROLL for (int k = 1; k <= L / 2; k++) {
    int c = correlation(positions, twist, negative, k);
    bias -= k <= LAGS ? 2 * c : c;
    UNROLL for (int w = 0; 4 * w < L; w++)
      sums[w] += c * (bytes_at(line, 4 * (BEHIND + w) + k) + (k <= LAGS ? bytes_at(line, 4 * (BEHIND + w) - k) : 0));
  }

  UNROLL for (int t = 0; t < L; t++) {
    uint4 mirror = mirrors[t];
    uint differ = after(forwards, t) ^ before(backwards, t), unmixed = differ & (side ? mirror.y : mirror.x);
    int convolution = (int)((sums[t / 4] + bias * 0x1010101) >> t % 4 * 8 & 255) - 128;
    int spin = (int)(line[BEHIND + t / 4] >> t % 4 * 8 & 3) - 1;
    int g = spin * (spin * ones(positions) + convolution);
    int spare = g + (L % 2 ? ones(unmixed) : 2 * ones(unmixed & KIND_A)) - 4 * excess_of(pattern);
    int margin = -g - 2 * ones(unmixed);
    profile->tests[t] = spare * SPARES + margin * MARGINS + (side ? 0 : mirror.w);
    profile->links[t] = spin ? spin : convolution;
    profile->mixed[t] = (side ? differ : differ ^ ~KIND_A) & mirror.z;
  }
}
