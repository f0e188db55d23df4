package org.hms.scheduler.internal.fluid.ordering;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.fluid.placement.Placement;
import org.hms.scheduler.internal.fluid.placement.Share;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;

/** Orders every interval of a placement, and joins the pieces that meet. */
public final class Sequencer {

    private final Placement placement;
    private final Workload workload;
    private final int[] cores;
    private final List<List<Piece>> byJob = new ArrayList<>();

    private Sequencer(Placement placement) {
        this.placement = placement;
        workload = placement.workload();
        cores = IntStream.range(0, placement.speeds().clusters())
                .map(placement.speeds()::cores)
                .toArray();
        for (int job = 0; job < workload.jobs(); job++) {
            byJob.add(new ArrayList<>(2));
        }
    }

    /**
     * Each job's pieces, in the order of its window.
     *
     * @param wrap whether to use Hetero-Wrap wherever it applies, mirrored in every other interval
     */
    public static List<List<Piece>> order(Placement placement, boolean wrap, Monitor monitor) {
        Sequencer sequencer = new Sequencer(placement);
        for (int interval = 0; interval < sequencer.workload.intervals(); interval++) {
            monitor.check();
            if (interval % Limits.INTERVALS_PER_REPORT == Limits.INTERVALS_PER_REPORT - 1) {
                monitor.progress("Ordering", (double) interval / sequencer.workload.intervals());
            }
            sequencer.order(interval, wrap);
        }
        for (int job = 0; job < sequencer.byJob.size(); job++) {
            sequencer.startAtRelease(job);
        }
        return sequencer.byJob;
    }

    private void order(int interval, boolean wrap) {
        long length = workload.length(interval);
        List<Portion> portions = new ArrayList<>();
        for (Share share : placement.in(interval)) {
            portions.add(portion(share, interval));
        }
        List<Piece> pieces = wrap ? HeteroWrap.order(portions, length).orElse(null) : null;
        if (pieces == null) {
            pieces = OpenShop.order(portions, cores, length);
        } else {
            pieces.replaceAll(piece -> interval % 2 == 0 ? piece : HeteroWrap.mirrored(piece, length));
            pieces.sort(Comparator.comparingLong(Piece::start));
        }
        for (Piece piece : pieces) {
            append(piece, interval);
        }
    }

    private Portion portion(Share share, int interval) {
        boolean continued = joins(share.job(), share.cluster(), workload.point(interval), interval);
        boolean continuing =
                interval + 1 < workload.intervals() && placement.startsIn(share.job(), interval + 1, share.cluster());
        long hint = share.hint() != Share.UNPLANNED ? share.hint() : continued ? 0 : workload.length(interval) / 2;
        return new Portion(share.job(), share.cluster(), share.ticks(), hint, continued, continuing);
    }

    /** Whether a piece that starts at the time would simply lengthen the job's last one. */
    private boolean joins(int job, int cluster, long time, int interval) {
        List<Piece> pieces = byJob.get(job);
        if (pieces.isEmpty() || time == workload.release(job)) {
            return false;
        }
        Piece last = pieces.get(pieces.size() - 1);
        Clocks clocks = placement.clocks();
        return last.end() == time
                && last.cluster() == cluster
                && (time > workload.point(interval)
                        || clocks.level(interval, cluster) == clocks.level(interval - 1, cluster));
    }

    private void append(Piece piece, int interval) {
        List<Piece> pieces = byJob.get(piece.job());
        long start = workload.point(interval) + piece.start();
        if (joins(piece.job(), piece.cluster(), start, interval)) {
            start = pieces.remove(pieces.size() - 1).start();
        }
        pieces.add(new Piece(piece.job(), piece.cluster(), start, workload.point(interval) + piece.end()));
    }

    private void startAtRelease(int job) {
        List<Piece> pieces = byJob.get(job);
        int wrapped = 0;
        while (wrapped < pieces.size() && pieces.get(wrapped).start() < workload.release(job)) {
            wrapped++;
        }
        if (wrapped > 0) {
            Collections.rotate(pieces, -wrapped);
        }
    }
}
