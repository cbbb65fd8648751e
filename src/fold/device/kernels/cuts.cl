// The filter of stage 4 for even lengths. It tallies the floors of FILTERED_LAGS lags with an even
// Q/2, from FIRST_FILTERED_LAG on. Those reject twice as much as the others for the same work.
//
// Let D_j of the ring's products at lag j be negative, and z_j of those across the cut. Then
// Q_j/4 = (L - j - D_j)/2 + z_j. The filter keeps its two lowest digits, and slides them from each
// cut to the next. The values 0 to 3 have the floors 0, 1, 4 and 1.

INLINE int filter(uint ring[M], const uint* slack, uint loose, uint unused, uint* alive, ushort* places) {
  int kept = 0;
  uint turns[2 * M];
  UNROLL for (int i = 0; i < M; i++) turns[i] = turns[i + M] = ring[i];

  // The two digits of -D_k/2.
  uint2 lags[L];
  ROLLED for (int k = 2 - L % 2; k < L; k += 2) {
    uint digit0 = 0, digit1 = 0, digit2 = 0;
    UNROLL for (int i = 0; i < M; i += 2) {
      uint a = ring[i] ^ turns[i + k], b = ring[i + 1] ^ turns[i + 1 + k];
      uint carry = (a & b) | (digit0 & (a | b));
      digit0 ^= a ^ b, digit2 ^= digit1 & carry, digit1 ^= carry;
    }
    lags[k].x = digit1, lags[k].y = digit1 ^ digit2;
  }

  ROLLED for (int decimation = 0; decimation < DECIMATIONS; decimation++) {
    UNROLL for (int i = 0; i < M; i++) ring[i] = turns[sources[decimation][i]];
    // The digits of Q_j/4 at cut 0.
    uint lows[FILTERED_LAGS], highs[FILTERED_LAGS];
    UNROLL for (int s = 0, j = FIRST_FILTERED_LAG; s < FILTERED_LAGS; s++, j += 2) {
      uint2 lag = lags[source_lags[decimation][j]];
      uint low = lag.x, high = (L - j) & 4 ? ~lag.y : lag.y;
      if ((L - j) & 2) high ^= low, low = ~low;
      UNROLL for (int i = 0; i < j; i += 2) {
        uint a = ring[i] ^ ring[M + i - j], b = i + 1 < j ? ring[i + 1] ^ ring[M + i + 1 - j] : 0;
        high ^= (a & b) | (low & (a | b)), low ^= a ^ b;
      }
      lows[s] = low, highs[s] = high;
    }

    ROLLED for (int stretch = 0; stretch < STRETCHES; stretch++) {
      uint dead = ~loose;
      UNROLL for (int cut = 0; cut < STRETCH; cut++) {
        Tally tally;
        begin(&tally, slack);
        UNROLL for (int s = 0, j = FIRST_FILTERED_LAG; s < FILTERED_LAGS; s++, j += 2) {
          add(&tally, 0, lows[s]), add(&tally, 2, highs[s] & ~lows[s]);
          // As the cut passes a spin, its product with the one behind leaves z_j, and that with the
          // one ahead enters.
          uint behind = ring[(cut + M - j) % M], changes = ring[(cut + j) % M] ^ behind;
          highs[s] ^= changes & (lows[s] ^ ring[cut % M] ^ behind), lows[s] ^= changes;
        }
        dead &= over(&tally);
      }
      // Turning the ring keeps every index above a constant, and so the ring in registers.
      uint turned[M];
      UNROLL for (int i = 0; i < M; i++) turned[i] = ring[(i + STRETCH) % M];
      UNROLL for (int i = 0; i < M; i++) ring[i] = turned[i];
      if (~(dead | unused)) alive[kept] = ~(dead | unused), places[kept++] = decimation * STRETCHES + stretch;
    }
  }
  return kept;
}
