// The filter of stage 4 for odd lengths. It counts the lags with Q/2 = 2 modulo 4, each of which has
// an excess of at least 1. ../../sieve.rs gives the formula.

INLINE int filter(uint ring[M], const uint* slack, uint loose, uint unused, uint* alive, ushort* places) {
  int kept = 0;
  // The formula puts a + spin into the hole.
  ring[0] = 0;
  uint parity = 0;
  UNROLL for (int i = 0; i < M; i++) parity ^= ring[i];

  // The two digits of minus the number of negative products at each lag. The low one tells whether
  // the lag differs.
  uint2 lags[L];
  UNROLL for (int k = 1; k < L; k++) {
    uint high = parity ^ (ring[k] & ring[M - k]);
    UNROLL for (int i = 0; i < M; i++) high ^= ring[i] & ring[(i + k) % M];
    lags[k].x = ring[k] ^ ring[M - k], lags[k].y = high;
  }

  ROLLED for (int decimation = 0; decimation < DECIMATIONS; decimation++) {
    Tally tally;
    begin(&tally, slack);
    // The parity of the number of shorter lags that differ.
    uint below = 0;
    UNROLL for (int j = 1; j < L; j++) {
      uint2 lag = lags[source_lags[decimation][j]];
      uint is_even = (L - j) % 2 ? lag.x : ~lag.x, two = (L - j + 1) & 2 ? ~lag.y : lag.y;
      add(&tally, 0, is_even & (two ^ below));
      below ^= lag.x;
    }
    uint lanes = (~over(&tally) | loose) & ~unused;
    if (lanes) alive[kept] = lanes, places[kept++] = decimation;
  }
  return kept;
}
