// The guided walk with a thread for each walker, in OpenCL C 1.2. landscapes/guided.rs has the
// terms. program.rs and src/device/source.rs define the other names in capitals.
//
// This file has the state of a walker. Its spins are two **lines** of bytes in local memory: a
// sequence and its reverse, or the two strands of a skew-symmetric one. Its correlations are bytes
// in registers, four lags a word, and each is raised by 128. They can wrap in a poor sequence, and
// are right again once they fit.

#define SKEW (STRANDS - 1)
#define BIAS 0x80808080u

// A walker's words lie GROUP apart, so that each thread has a bank of local memory to itself.
// Each line has a word of zeros before it and after it.
#define LINE_ROOM (2 * WORDS + 3)
#define word(line, i) lines[((line) * (WORDS + 1) + 1 + (i)) * GROUP]
#define spin(line, i) ((__local signed char*)&word(line, (i) >> 2))[(i) & 3]

#define length(line) (FREE_SPINS - SKEW * (line))
// A line read backwards is its mirror line times this sign.
#define mirror_line(line) (SKEW ? (line) : 1)
#define mirror_sign(line) (SKEW && length(line) % 2 == 0 ? -1 : 1)

// Adds the products of four signed bytes with four others to a sum.
INLINE int dot4(uint a, uint b, int sum) {
#if HAS_DP4A
  asm("dp4a.s32.s32 %0, %1, %2, %3;" : "=r"(sum) : "r"(a), "r"(b), "r"(sum));
#else
  UNROLL for (int i = 0; i < 32; i += 8) sum += (char)(a >> i) * (char)(b >> i);
#endif
  return sum;
}

// Four bytes of two neighbouring words, from byte `first` modulo 4 on.
INLINE uint joined(uint low, uint high, int first) { return (low | (ulong)high << 32) >> (8 * first & 24); }

INLINE void set_spin(__local uint* lines, int line, int x, int s) {
  spin(mirror_line(line), length(line) - 1 - x) = mirror_sign(line) * s;
  spin(line, x) = s;
}

// Adds to each correlation a multiple of the spin so many places after x.
INLINE void correlate(__local uint* lines, uint c[WORDS], int line, int x, int factor) {
  uint low = word(line, x >> 2);
  UNROLL for (int j = 0; j < WORDS; j++) {
    uint high = word(line, min((x >> 2) + j + 1, WORDS));
    c[j] += factor * ((joined(low, high, x) ^ BIAS) - BIAS);
    low = high;
  }
}

// Takes the free spins from bits, in which 1 is negative.
INLINE void load(__local uint* lines, uint c[WORDS], __global const uint* bits) {
  ROLLED for (int i = 0; i < LINE_ROOM; i++) lines[i * GROUP] = 0;
  ROLLED for (int i = 0; i < FREE_SPINS; i++)
    set_spin(lines, i % STRANDS, i / STRANDS, bits[i / 32] >> i % 32 & 1 ? -1 : 1);
  UNROLL for (int j = 0; j < WORDS; j++) c[j] = BIAS;
  ROLLED for (int i = 0; i < N; i++) {
    correlate(lines, c, i % STRANDS, i / STRANDS, spin(i % STRANDS, i / STRANDS));
    c[0] -= 1;  // Lag 0 stays 0.
  }
}

INLINE void store(__local uint* lines, __global uint* bits) {
  ROLLED for (int first = 0; first < FREE_SPINS; first += 32) {
    uint some = 0;
    ROLLED for (int i = min(first + 32, FREE_SPINS) - 1; i >= first; i--)
      some = 2 * some + (spin(i % STRANDS, i / STRANDS) < 0);
    bits[first / 32] = some;
  }
}

// The spin and its mirror image are 0 meanwhile, which leaves out the products that do not change.
INLINE void flip(__local uint* lines, uint c[WORDS], int line, int x) {
  int s = spin(line, x);
  set_spin(lines, line, x, 0);
  correlate(lines, c, line, x, -2 * STRANDS * s);
  correlate(lines, c, mirror_line(line), length(line) - 1 - x, -2 * STRANDS * s * mirror_sign(line));
  set_spin(lines, line, x, -s);
}

INLINE int energy_of(const uint c[WORDS]) {
  int energy = 0;
  UNROLL for (int j = 0; j < WORDS; j++) energy = dot4(c[j] ^ BIAS, c[j] ^ BIAS, energy);
  return energy;
}
