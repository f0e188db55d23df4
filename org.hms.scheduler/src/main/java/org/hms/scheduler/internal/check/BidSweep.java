package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for every moment of the horizon, the bids that could win a core. A task runs on one core at a time, so it
 * bids no less than each of its active jobs. Of bids of one kind, no more than there are cores can win, and a bid is
 * left out if that many others have both prices at least as high.
 */
final class BidSweep {
    /** A job's window opens or closes. */
    private record Event(long time, int task, Bid bid, boolean opens) {}

    private static final Comparator<Bid> HIGHEST_FIRST = (first, second) -> first.kind != second.kind
            ? Integer.compare(first.kind, second.kind)
            : first.work != second.work
                    ? Double.compare(second.work, first.work)
                    : Double.compare(second.dispatch, first.dispatch);

    private final int cores;
    private final List<List<Bid>> activeOfTask = new ArrayList<>();
    private final @Nullable Bid[] bidOfTask;

    /** One for each active task, the highest first. */
    private final List<Bid> active = new ArrayList<>();

    private BidSweep(int tasks, int cores) {
        this.cores = cores;
        bidOfTask = new Bid[tasks];
        IntStream.range(0, tasks).forEach(task -> activeOfTask.add(new ArrayList<>()));
    }

    static Markets markets(Windows windows, Bid[][] bids, int cores) {
        List<Event> events = new ArrayList<>();
        for (int task = 0; task < bids.length; task++) {
            for (int job = 0; job < bids[task].length; job++) {
                long from = windows.from[task][job];
                long to = windows.to[task][job];
                // Jobs with one bid whose windows meet act as one.
                while (job + 1 < bids[task].length
                        && bids[task][job + 1].equals(bids[task][job])
                        && windows.from[task][job + 1] >= from
                        && windows.from[task][job + 1] <= to) {
                    to = Math.max(to, windows.to[task][++job]);
                }
                addWindow(
                        events,
                        task,
                        bids[task][job],
                        Math.floorMod(from, windows.horizon),
                        Math.min(to - from, windows.horizon),
                        windows.horizon);
            }
        }
        events.sort((first, second) -> Long.compare(first.time, second.time));
        BidSweep sweep = new BidSweep(bids.length, cores);
        Map<List<Bid>, Integer> numbers = new LinkedHashMap<>();
        IntStream.Builder marketOf = IntStream.builder();
        LongStream.Builder lengths = LongStream.builder();
        long now = 0;
        for (int next = 0; now < windows.horizon; ) {
            for (; next < events.size() && events.get(next).time == now; next++) {
                sweep.apply(events.get(next));
            }
            long until = next < events.size() ? events.get(next).time : windows.horizon;
            marketOf.add(numbers.computeIfAbsent(sweep.contenders(), key -> numbers.size()));
            lengths.add(until - now);
            now = until;
        }
        return new Markets(
                numbers.keySet().stream()
                        .map(market -> market.toArray(Bid[]::new))
                        .toList(),
                marketOf.build().toArray(),
                lengths.build().toArray());
    }

    private static void addWindow(List<Event> events, int task, Bid bid, long from, long length, long horizon) {
        if (length > 0) {
            events.add(new Event(from, task, bid, true));
            events.add(new Event(Math.min(horizon, from + length), task, bid, false));
            addWindow(events, task, bid, 0, from + length - horizon, horizon);
        }
    }

    private void apply(Event event) {
        List<Bid> own = activeOfTask.get(event.task);
        if (event.opens) {
            own.add(event.bid);
        } else {
            own.remove(event.bid);
        }
        Bid best = null;
        for (Bid bid : own) {
            best = best == null ? bid : best.atLeast(bid);
        }
        Bid before = bidOfTask[event.task];
        if (before != null) {
            active.remove(Collections.binarySearch(active, before, HIGHEST_FIRST));
        }
        if (best != null) {
            int found = Collections.binarySearch(active, best, HIGHEST_FIRST);
            active.add(found >= 0 ? found : -found - 1, best);
        }
        bidOfTask[event.task] = best;
    }

    private List<Bid> contenders() {
        List<Bid> kept = new ArrayList<>();
        int kind = Integer.MIN_VALUE;
        int ofKind = 0;
        double leastDispatch = 0;
        for (Bid bid : active) {
            ofKind = bid.kind == kind ? ofKind + 1 : 1;
            kind = bid.kind;
            if (ofKind <= cores) {
                leastDispatch = ofKind == 1 ? bid.dispatch : Math.min(leastDispatch, bid.dispatch);
            }
            if (ofKind <= cores || bid.dispatch > leastDispatch) {
                kept.add(bid);
            }
        }
        return kept;
    }
}
