// The way from stage 3 to stage 4. Each group has a queue of rings, and searches a batch of them as
// soon as it holds one. So QUEUE_ROOM is a batch, plus the most that stage 3 adds at a time.
//
// A ring is three words, one in each of three rows: its M negative spins, and in the last byte its
// slack. A hole is at position 0.

// A thread takes 32 rings, one in each bit lane.
#define BATCH (32 * GROUP)
#define SLACK_BIT 88

// Of the words of a ring. reference.rs has the same.
INLINE uint hash(uint a, uint b, uint c) { return (a * 0x9e3779b1u ^ b) * 0x85ebca6bu ^ c; }

// Writes a ring, given its two halves, and returns its hash.
INLINE uint put(__global uint* queue, uint at, ulong low, ulong high, uint slack) {
  ulong head = low | high << L;
  uint a = head, b = head >> 32, c = high >> (64 - L) | min(slack, 255u) << 24;
  queue[at] = a, queue[QUEUE_ROOM + at] = b, queue[2 * QUEUE_ROOM + at] = c;
  return hash(a, b, c);
}

// Adds what one thread has put for a support to the support's report.
INLINE void report_arrivals(__global Report* report, uint arrivals, uint checksum) {
  if (arrivals) atomic_add(&report->arrivals, arrivals), atomic_add(&report->checksum, checksum);
}

// The sum of the hashes of the thread's rings in a batch.
INLINE uint checksum_of(__global const uint* batch, int size, int me) {
  uint checksum = 0;
  for (int at = me; at < size; at += GROUP) checksum += hash(batch[at], batch[QUEUE_ROOM + at], batch[2 * QUEUE_ROOM + at]);
  return checksum;
}

// Transposes the thread's rings, so that `planes[i]` has bit i of each. Returns the lanes that
// hold no ring.
INLINE uint load(__global const uint* batch, int size, int me, uint planes[96]) {
  UNROLL for (int row = 0; row < 3; row++) {
    uint* p = planes + 32 * row;
    UNROLL for (int i = 0; i < 32; i++) p[i] = batch[row * QUEUE_ROOM + i * GROUP + me];
    UNROLL for (int width = 16; width; width /= 2)
      UNROLL for (int i = 0; i < 32; i++)
        if (!(i & width)) {
          uint mask = ~0u / ((1u << width) + 1), a = p[i], b = p[i + width];
          p[i] = bitselect(b << width, a, mask), p[i + width] = bitselect(b, a >> width, mask);
        }
  }
  return (uint)(~0UL << (size - me + GROUP - 1) / GROUP);
}

// The index of the next pairing for this group, which is past the last if there is none. After an
// overflow the host repeats the launch in parts, so there is none either.
INLINE uint draw_pairing(__global Counts* counts, __local uint* ticket) {
  SYNC;
  if (get_local_id(0) == 0) *ticket = counts->overflowed ? ~0u : atomic_inc(counts->pairing_tickets + PROGRAM);
  SYNC;
  return *ticket;
}
