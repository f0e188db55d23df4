package org.hms.dsl.ui.view;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.RGB;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Event;
import org.hms.dsl.report.Figures;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;

/** A plain Gantt chart, for where SWT has no browser. The wheel zooms about the pointer. */
final class ChartPane implements Pane {
    private static final int LEFT = 110;
    private static final int TOP = 28;
    private static final int GOLDEN_ANGLE = 137;

    private static final RGB ASLEEP = new RGB(170, 184, 230);

    private record Lane(
            String name, double topFrequency, NavigableMap<Long, Slice> slices, NavigableMap<Long, Sleep> sleeps) {}

    private final Canvas canvas;
    private final Map<String, Color> colours = new HashMap<>();
    private List<Lane> lanes = List.of();
    private String summary = "";
    private double tick;
    private double horizon = 1;
    private double from;
    private double span = 1;

    ChartPane(Composite parent, Consumer<String> selectTask) {
        canvas = new Canvas(parent, SWT.DOUBLE_BUFFERED);
        canvas.addListener(SWT.Paint, event -> paint(event.gc));
        canvas.addListener(
                SWT.MouseDown, event -> sliceAt(event).map(Slice::task).ifPresent(selectTask));
        canvas.addListener(
                SWT.MouseMove,
                event ->
                        canvas.setToolTipText(sliceAt(event).map(this::describe).orElse("")));
        canvas.addListener(SWT.MouseVerticalWheel, this::zoom);
    }

    @Override
    public Control control() {
        return canvas;
    }

    @Override
    public void show(VerifiedTable table, Path report) {
        TaskSystem system = table.system();
        Outcome.Solved solved = table.solved();
        Map<String, Lane> byName = new LinkedHashMap<>();
        for (Cluster cluster : system.platform().clusters()) {
            for (int core = 0; core < cluster.cores(); core++) {
                String name = cluster.name() + " " + core;
                byName.put(name, new Lane(name, cluster.topFrequency().toDouble(), new TreeMap<>(), new TreeMap<>()));
            }
            if (!table.specification().power(cluster.name()).clusterSleeps().isEmpty()) {
                String name = cluster.name() + " cluster";
                byName.put(name, new Lane(name, 1, new TreeMap<>(), new TreeMap<>()));
            }
        }
        for (Slice slice : solved.schedule().slices()) {
            Optional.ofNullable(byName.get(slice.cluster() + " " + slice.core()))
                    .ifPresent(lane -> lane.slices().put(slice.start(), slice));
        }
        for (Sleep sleep : table.schedule().sleeps()) {
            Optional.ofNullable(byName.get(sleep.cluster() + " " + Objects.toString(sleep.core(), "cluster")))
                    .ifPresent(lane -> lane.sleeps().put(sleep.start(), sleep));
        }
        lanes = new ArrayList<>(byName.values());
        colours.clear();
        system.tasks()
                .forEach(task -> colours.put(
                        task.name(), new Color(new RGB((210 + colours.size() * GOLDEN_ANGLE) % 360, 0.6f, 0.85f))));
        summary = system.name() + ": " + Figures.si(solved.schedule().averagePower(), "W") + ", "
                + Figures.count(solved.audit().statistics().slices()) + " slices";
        tick = solved.schedule().tick().toDouble();
        horizon = solved.schedule().horizonTicks();
        from = 0;
        span = horizon;
        canvas.redraw();
    }

    private void paint(GC pen) {
        pen.drawString(
                summary + ", " + time(from) + " to " + time(from + span) + ". Open in Browser shows the whole report.",
                6,
                4,
                true);
        int height = laneHeight();
        for (int i = 0; i < lanes.size() && TOP + i * height < canvas.getSize().y; i++) {
            Lane lane = lanes.get(i);
            int base = TOP + (i + 1) * height;
            pen.drawString(lane.name(), 6, base - pen.getFontMetrics().getHeight(), true);
            pen.drawLine(LEFT, base, LEFT + width(), base);
            for (int x = LEFT; x < LEFT + width(); x++) {
                Optional<Slice> slice = sliceAt(lane, x);
                if (slice.isPresent()) {
                    int bar = (int)
                            Math.max(2, (height - 4) * slice.get().frequency().toDouble() / lane.topFrequency());
                    pen.setBackground(colours.get(slice.get().task()));
                    pen.fillRectangle(x, base - bar, 1, bar);
                } else if (isAsleep(lane, ticksAt(x))) {
                    pen.setBackground(new Color(ASLEEP));
                    pen.fillRectangle(x, base - height / 4, 1, height / 4);
                }
            }
        }
    }

    /** A lane's last sleep may run on into the table's next pass. */
    private boolean isAsleep(Lane lane, double time) {
        return DoubleStream.of(time, time + horizon).anyMatch(at -> {
            Map.Entry<Long, Sleep> last = lane.sleeps().floorEntry((long) at);
            return last != null && last.getValue().end() > at;
        });
    }

    private void zoom(Event wheel) {
        double anchor = ticksAt(wheel.x);
        double next = Math.min(horizon, Math.max(10, wheel.count > 0 ? span / 1.5 : span * 1.5));
        from = Math.max(0, Math.min(horizon - next, anchor - (anchor - from) * next / span));
        span = next;
        canvas.redraw();
    }

    private Optional<Slice> sliceAt(Event mouse) {
        int lane = Math.floorDiv(mouse.y - TOP, laneHeight());
        return lane < 0 || lane >= lanes.size() || mouse.x < LEFT
                ? Optional.empty()
                : sliceAt(lanes.get(lane), mouse.x);
    }

    /** The last slice that reaches into a column of pixels. */
    private Optional<Slice> sliceAt(Lane lane, int x) {
        return Optional.ofNullable(lane.slices().lowerEntry((long) Math.ceil(ticksAt(x + 1))))
                .map(Map.Entry::getValue)
                .filter(slice -> slice.end() > ticksAt(x));
    }

    private String describe(Slice slice) {
        return slice.task() + ", job " + slice.job() + ", at "
                + Figures.si(slice.frequency().toDouble(), "Hz") + ", " + time(slice.start()) + " to "
                + time(slice.end());
    }

    private String time(double ticks) {
        return Figures.si(ticks * tick, "s");
    }

    private double ticksAt(int x) {
        return from + span * (x - LEFT) / width();
    }

    private int width() {
        return Math.max(1, canvas.getSize().x - LEFT - 10);
    }

    private int laneHeight() {
        return Math.max(8, Math.min(40, (canvas.getSize().y - TOP - 6) / Math.max(1, lanes.size())));
    }
}
