// Stage 4: a filter tries the images of 32 rings at once, and what it passes is tested exactly.
//
// The filter is that of cuts.cl or of sieve.cl. It passes a ring at a **place**: a decimation, and
// one of its STRETCHES of STRETCH cuts. A ring with a hole has one cut.

#define STRETCHES (HOLE ? 1 : (M + STRETCH - 1) / STRETCH)

// For each decimation: the position that each spin comes from, the lag that each lag comes from,
// and which of its first L spins come from the second half of the ring.
__constant int sources[DECIMATIONS][M] = {SOURCES};
__constant int source_lags[DECIMATIONS][L] = {SOURCE_LAGS};
__constant ulong from_second_half[DECIMATIONS] = {FROM_SECOND_HALF};

// Rings in the bit lanes. A `loose` lane has a slack beyond the tally's digits, and always passes.
// The filter appends the lanes that pass at a place to `alive`, and the place to `places`, and
// returns how many it has appended.
INLINE int filter(uint ring[M], const uint* slack, uint loose, uint unused, uint* alive, ushort* places);

// Joins L bits that were shifted into two words from the top.
INLINE ulong gathered(const uint words[2]) {
  return L <= 32 ? words[0] >> (32 - L & 31) : words[0] | (ulong)(words[1] >> (64 - L & 31)) << 32;
}

// Writes out each image of one ring at a place whose excesses of Q/2 are within the ring's slack.
// By (4) and (6) those are just the images within the threshold.
INLINE void confirm(__global const uint* ring, int place, __global Counts* counts, __global ulong* finds) {
  int decimation = place / STRETCHES, cut = place % STRETCHES * STRETCH;
  ulong head = ring[0] | (ulong)ring[QUEUE_ROOM] << 32;
  uint tail = ring[2 * QUEUE_ROOM];
  // The first half, and where the second differs from it.
  ulong first = head & ALL, twist = first ^ ((head >> L | (ulong)(tail & 0xffffff) << (64 - L)) & ALL);

  uint near[2] = {0, 0}, twisted[2] = {0, 0}, step = sources[decimation][1];
  UNROLL for (uint i = 0, at = 0; i < L; i++, at += step, at = min(at, at - L)) {
    near[i / 32] = near[i / 32] >> 1 | (uint)(first >> at) << 31;
    twisted[i / 32] = twisted[i / 32] >> 1 | (uint)(twist >> at) << 31;
  }
  twist = gathered(twisted);
  first = gathered(near) ^ (twist & (cut < L ? from_second_half[decimation] : ~from_second_half[decimation]));
  cut -= cut < L ? 0 : L;
  ulong low = (first >> cut | (first ^ twist) << (L - cut)) & ALL;
  ulong high = ((first ^ twist) >> cut | first << (L - cut)) & ALL;

  ROLLED for (int cuts = HOLE ? 1 : STRETCH; cuts; cuts--) {
    int left = tail >> 24;
    ROLLED for (int j = L - 1; j && left >= 0; j--) {
      // A product across the cut is negated, and those with the hole are left out.
      int half_q = L - HOLE - ones((low ^ (low >> j | high << (L - j))) & (ALL - HOLE)) -
                   ones((high ^ (high >> j | ~low << (L - j))) & (ALL - ((ulong)HOLE << (L - j))));
      left -= half_q * half_q / 4;
    }
    if (left >= 0) {
      uint at = atomic_inc(&counts->finds);
      if (at < FIND_ROOM) finds[2 * at] = low, finds[2 * at + 1] = high;
      else counts->overflowed = 1;
    }
    ulong moved = low & 1;
    low = low >> 1 | (high & 1) << (L - 1), high = high >> 1 | moved << (L - 1);
  }
}

// Searches a batch of `size` rings of the queue. Returns the thread's shares of the counts `loaded`
// and `survivors`.
OUTLINE uint2 images(__global const uint* batch, int size, int me, __global Counts* counts, __global ulong* finds) {
  uint planes[96], slack[DIGITS + 1], loose = 0, unused = load(batch, size, me, planes);
  UNROLL for (int d = 0; d < 8; d++) {
    if (d < DIGITS) slack[d] = planes[SLACK_BIT + d];
    else loose |= planes[SLACK_BIT + d];
  }
  uint alive[DECIMATIONS * STRETCHES], survivors = 0;
  ushort places[DECIMATIONS * STRETCHES];
  int kept = filter(planes, slack, loose, unused, alive, places);
  // One loop over all survivors keeps the threads of a group in step.
  ROLLED for (uint lanes = 0, place = 0; lanes || kept; lanes &= lanes - 1) {
    if (!lanes) lanes = alive[--kept], place = places[kept];
    survivors += 1 + place;
    confirm(batch + lowest(lanes) * GROUP + me, place, counts, finds);
  }
  return (uint2)(checksum_of(batch, size, me), survivors);
}

// Searches the `fill` rings that are left in a queue, and adds up what `images` has returned.
INLINE void finish(__global const uint* queue, int fill, int me, uint2 sums, __global Counts* counts,
                   __global ulong* finds) {
  if (fill) sums += images(queue, fill, me, counts, finds);
  if (sums.x) atomic_add(&counts->loaded, sums.x);
  if (sums.y) atomic_add(&counts->survivors, sums.y);
}
