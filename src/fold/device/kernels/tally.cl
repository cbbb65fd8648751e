// A sum in each bit lane, tested against that lane's slack of DIGITS binary digits. It starts at
// the slack's complement, so it overflows exactly when what was added exceeds the slack.

// An addend waits for a second one, so that the two share a full adder. Which digits have one
// waiting is known when the program is compiled, and costs nothing when it runs.
typedef struct {
  uint digit[DIGITS + 1], waiting[DIGITS + 1], over;
  bool waits[DIGITS + 1];
} Tally;

INLINE void begin(Tally* tally, const uint* slack) {
  tally->over = 0;
  UNROLL for (int d = 0; d < DIGITS; d++) tally->digit[d] = ~slack[d], tally->waits[d] = false;
}

// Adds 2^place in some lanes.
INLINE void add(Tally* tally, int place, uint lanes) {
  bool carries = true;
  UNROLL for (int d = 0; d < DIGITS; d++) {
    if (d < place || !carries) continue;
    uint a = tally->digit[d], b = tally->waiting[d];
    carries = tally->waits[d];
    if (carries) tally->digit[d] = a ^ b ^ lanes, lanes = (a & b) | (lanes & (a | b));
    else tally->waiting[d] = lanes;
    tally->waits[d] = !carries;
  }
  if (carries) tally->over |= lanes;
}

// The lanes whose sum exceeds their slack.
INLINE uint over(Tally* tally) {
  UNROLL for (int d = 0; d < DIGITS; d++)
    if (tally->waits[d]) add(tally, d, 0);
  return tally->over;
}
