// What all programs of the fold share. They are OpenCL C 1.2, with integers only and no sub-groups.
// programs.rs joins the files. It and src/device/source.rs define the other names in capitals.
// docs/glossary.md has the terms, and docs/algorithms/fold-on-a-gpu.md the proofs of what
// differs from the processor.

#define L ((N + 1) / 2)
#define M (2 * L)
#define HOLE (N % 2)
// The number of lags below L/2.
#define LAGS ((L - 1) / 2)
// Every position of a half.
#define ALL ((1UL << L) - 1)

#define SYNC barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)

#define ones(word) ((int)popcount(word))
#define lowest(word) (31 - (int)clz((word) & -(word)))

// ---- What the host reads. stream.rs has the same layouts. ----

typedef struct {
  // The groups share out the supports, and in each later program the pairings, by drawing tickets.
  uint support_tickets, pairing_tickets[MOST_PROGRAMS];
  uint pairings, pooled, finds;
  // Set once the pool or the finds have overflowed. Unlike a count, it cannot wrap back to 0.
  uint overflowed;
  // The sum of the hashes of the rings that stage 4 has loaded, and the sum of 1 + place over all
  // that its filter has passed.
  uint loaded, survivors;
} Counts;

// One for each support. The host clears them, so a support that was skipped has no fate.
typedef struct {
  uint fate, patterns;
  // The number of the rings that reached stage 4, and the sum of their hashes.
  uint arrivals, checksum;
} Report;

// ---- What stage 2 leaves for stage 3 ----

// A support with its two lists, x first. A list's patterns of excess e begin at `first[side][e]` in
// the pool. A pattern has its negative spins in the low L bits, and its excess in the top byte.
typedef struct {
  ulong support;
  uint report;
  int floor, limit, padding;
  uint first[2][EXCESSES + 1];
} Pairing;

#define excess_of(pattern) ((int)((pattern) >> 56))

// ---- The sides of a folded ring. `twist` is a side's positions if it repeats negated, and else 0. ----

INLINE ulong two_turns(ulong negative, ulong twist) { return negative | (negative ^ twist) << L; }

INLINE int correlation(ulong positions, ulong twist, ulong negative, int k) {
  ulong pairs = positions & two_turns(positions, 0) >> k;
  return ones(pairs) - 2 * ones((negative ^ two_turns(negative, twist) >> k) & pairs);
}

INLINE ulong reversed(ulong word) {
  UNROLL for (int width = 1; width < 64; width *= 2) {
    ulong mask = ~0UL / ((1UL << width) + 1);
    word = (word & mask) << width | (word >> width & mask);
  }
  return word >> (64 - L);
}

// ---- The mirror about a hole at t. A set of lags below L/2 has lag k at bit k - 1. ----

#define LAG_BITS ((1u << LAGS) - 1)
// The lags with an odd L - k.
#define KIND_A (LAG_BITS & (L % 2 ? 0xaaaaaaaau : 0x55555555u))
// The entries k places after t and before t, from two turns of a word and of its reverse.
#define after(forwards, t) ((uint)((forwards) >> ((t) + 1)) & LAG_BITS)
#define before(backwards, t) ((uint)((backwards) >> (L - (t))) & LAG_BITS)
// Whether the two spins at L/2 from t differ.
#define middle_differs(support, t) (L % 2 == 0 && !(two_turns(support, 0) >> ((t) + L / 2) & 1))
