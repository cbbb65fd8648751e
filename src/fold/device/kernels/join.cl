// Stage 3 for even lengths: the rings of each pairing whose slack is from `least_slack` to below
// `slack_end`. Each range of slacks has a program of its own, with a filter to suit it.

// `budget` is that of the threshold.
KERNEL void search(__global Counts* counts, __global Report* reports, __global const Pairing* pairings,
                   __global const ulong* pool, __global uint* queues, __global ulong* finds,
                   int threshold, int budget, int least_slack, int slack_end) {
  __local uint ticket;
  __global uint* queue = queues + get_group_id(0) * 3 * QUEUE_ROOM;
  int me = get_local_id(0), fill = 0;
  uint2 sums = 0;
  for (;;) {
    uint index = draw_pairing(counts, &ticket);
    if (index >= counts->pairings) break;
    __global const Pairing* pairing = pairings + index;
    ulong support = pairing->support;
    uint arrivals = 0, checksum = 0;
    // A ring of excess e has the slack (room - 64e)/32. So these are the excesses of the range.
    int room = budget - pairing->floor;
    int most = min((room - 32 * least_slack) >> 6, pairing->limit), least = ((room - 32 * slack_end) >> 6) + 1;

    ROLLED for (int e = 0; e <= most && least <= most; e++) {
      uint x = pairing->first[0][e], xs = pairing->first[0][e + 1] - x;
      uint y = pairing->first[1][max(least - e, 0)], ys = pairing->first[1][most - e + 1] - y;
      ROLLED for (uint done = 0, total = xs * ys; done < total;) {
        int more = min(total - done, (uint)(BATCH - fill));
        ROLLED for (int i = me; i < more; i += GROUP) {
          ulong a = pool[x + (done + i) / ys], b = pool[y + (done + i) % ys], low = (a | b) & ALL;
          uint slack = (room - 64 * (e + excess_of(b))) / 32;
          checksum += put(queue, fill + i, low, low ^ ALL ^ support, slack), arrivals++;
        }
        done += more, fill += more;
        if (fill == BATCH) {
          SYNC;
          sums += images(queue, BATCH, me, counts, finds), fill = 0;
          SYNC;
        }
      }
    }
    report_arrivals(reports + pairing->report, arrivals, checksum);
  }
  finish(queue, fill, me, sums, counts, finds);
}
