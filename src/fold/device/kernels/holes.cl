// Stage 3 for odd lengths: the holes of each ring of a pairing that pass (6) and (7).
//
// In each pair within the limit, one pattern has at most half of it. Such **cheap** patterns are
// few, so their profiles go to local memory, CHEAP at a time. Each thread then keeps the profile of
// one pattern of the other side in registers, and tests it against them in turn.

// Some devices have only 32 KiB of local memory.
#define CHEAP (L > 41 ? 30 : 32)

// Tests all holes of one pair, and keeps the word of tests of position t in `tests[t * GROUP]`.
// Word w of `hits` gets 16 positions from 16w on: the first holes that pass in its low half, and
// the second holes in its high half.
INLINE void test_holes(const Profile* own, __local const uint4* cheap, __local uint* tests, uint hits[3]) {
  hits[0] = hits[1] = hits[2] = 0;
  UNROLL for (int first = 0; first < L; first += 8) {
    // The top bits of eight words of tests, which are set where a byte is not negative.
    uint tops = 0;
    UNROLL for (int t = first; t < first + 8 && t < L; t++) {
      uint4 other = cheap[t];
      uint word = own->tests[t] + other.x + own->links[t] * other.y;
      if (L % 2) word += ones(own->mixed[t] ^ other.z) * (1u - SECOND_SPARE);
      tests[t * GROUP] = word;
      tops = bitselect(tops >> 1, word, 0x80808080u);
    }
    if (first + 8 > L) tops = tops >> (first + 8 - L) & ((1u << (L - first)) - 1) * 0x01010101u;
    hits[first / 16] |= (tops & tops >> 8 & 0x00ff00ffu) << first % 16;
  }
}

// Queues a ring once for each of `count` hits, turned to that hole. Returns the sum of the hashes.
INLINE uint put_holes(__global uint* queue, uint at, ulong low, ulong high, uint hits[3], int count,
                      __local const uint* tests) {
  uint checksum = 0;
  ROLLED for (uint word = hits[0], first = 0; count; count--, at++, word &= word - 1) {
    if (!word) word = hits[1], hits[1] = hits[2], first += 16;
    if (!word) word = hits[1], first += 16;
    int bit = lowest(word), t = first + bit % 16, second = bit & 16;
    ulong near = (low >> t | high << (L - t)) & ALL, far = (high >> t | low << (L - t)) & ALL;
    uint spare = tests[t * GROUP] >> second & 127;
    checksum += put(queue, at, second ? far : near, second ? near : far, spare / 2);
  }
  return checksum;
}

// It has the arguments of join.cl, and takes every slack.
KERNEL void search(__global Counts* counts, __global Report* reports, __global const Pairing* pairings,
                   __global const ulong* pool, __global uint* queues, __global ulong* finds,
                   int threshold, int budget, int least_slack, int slack_end) {
  __local uint4 mirrors[L], cheap[CHEAP][L];
  __local uint tests[L * GROUP], ticket, queued;
  __global uint* queue = queues + get_group_id(0) * 3 * QUEUE_ROOM;
  int me = get_local_id(0), fill = 0;
  uint2 sums = 0;
  if (me == 0) queued = 0;
  for (;;) {
    uint index = draw_pairing(counts, &ticket);
    if (index >= counts->pairings) break;
    __global const Pairing* pairing = pairings + index;
    ulong support = pairing->support;
    int limit = pairing->limit;
    uint arrivals = 0, checksum = 0;
    if (me < L) mirrors[me] = mirror_at(support, me, threshold, pairing->floor);

    ROLLED for (int side = 0; side < 2; side++) {
      __global const uint *cheap_list = pairing->first[side], *other_list = pairing->first[1 - side];
      uint cheap_end = cheap_list[limit / 2 + 1];
      ROLLED for (uint cheapest = cheap_list[0]; cheapest < cheap_end; cheapest += CHEAP) {
        int cheap_count = min((uint)CHEAP, cheap_end - cheapest);
        // The pairs of two cheap patterns belong to side 0.
        int begin = other_list[side ? limit / 2 + 1 : 0], end = other_list[limit - excess_of(pool[cheapest]) + 1];
        // The tile before the first makes the cheap profiles. So the long code of a profile stands once.
        ROLLED for (int tile = begin - GROUP; tile < end && begin < end; tile += GROUP) {
          bool is_cheap = tile < begin;
          ulong pattern = pool[is_cheap ? cheapest + min(me, cheap_count - 1) : min(tile + me, end - 1)];
          Profile own;
          SYNC;
          make_profile(support, is_cheap ? side : 1 - side, pattern, mirrors, &own);
          if (is_cheap && me < CHEAP) {
            UNROLL for (int t = 0; t < L; t++)
              cheap[me][t] = (uint4)(own.tests[t], own.links[t] * JOINT, own.mixed[t], 0);
          }

          int room = is_cheap ? -1 : limit - excess_of(pool[tile]);
          ROLLED for (int i = 0; i < cheap_count && excess_of(pool[cheapest + i]) <= room; i++) {
            ulong other = pool[cheapest + i], low = (pattern | other) & ALL;
            uint hits[3];
            test_holes(&own, cheap[i], tests + me, hits);
            bool is_ring = tile + me < end && excess_of(pattern) + excess_of(other) <= limit;
            int count = is_ring ? ones(hits[0]) + ones(hits[1]) + ones(hits[2]) : 0;
            arrivals += count;
            checksum += put_holes(queue, atomic_add(&queued, count), low, low ^ ALL ^ support, hits, count, tests + me);
            SYNC;
            ROLLED for (fill = queued; fill >= BATCH; fill -= BATCH)
              sums += images(queue + fill - BATCH, BATCH, me, counts, finds);
            SYNC;
            if (me == 0) queued = fill;
            SYNC;
          }
        }
      }
    }
    report_arrivals(reports + pairing->report, arrivals, checksum);
  }
  finish(queue, fill, me, sums, counts, finds);
}
