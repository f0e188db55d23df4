package org.hms.dsl.generator;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;

/**
 * Lists of rows as arrays of one C structure, whose members have the smallest types that fit. A row's first member is its start.
 * Its second is its length, whose low bits hold the row's level or state if that makes the structure smaller.
 * Where slow tasks make long lists of one frame repeated, that frame is stored once, and beside it the rows that differ.
 */
final class CRows {
    private static final int LENGTH = 1;
    private static final int STRETCH_BYTES = 12;
    private static final int FRAMES_BYTES = 32;
    private static final int FEWEST_ROWS_TO_FRAME = 512;

    private final List<String> names;
    private final List<Stored> lists;
    private final long frame;

    /** The members that are stored, the widest first so that only a row's end is padded. */
    private final List<Integer> order;

    private final int[] widths;

    /** The member that is in the length's low bits, or -1. */
    private final int folded;

    private final int foldedBits;

    /** Each stretch is its first row, its index among the stored rows, and its frame. */
    private record Stored(List<long[]> rows, int frameRows, List<long[]> stretches) {}

    /**
     * @param required so many of the members are stored even if they are 0 in every row; the last of them may go into the length
     */
    private CRows(List<String> names, int required, List<Stored> lists, long frame) {
        this.names = names;
        this.lists = lists;
        this.frame = frame;
        long[] most = new long[names.size()];
        for (Stored list : lists) {
            list.rows.forEach(row -> Arrays.setAll(most, member -> Math.max(most[member], row[member])));
        }
        int[] apart = Arrays.stream(most)
                .mapToInt(value -> bytesFor(BigInteger.valueOf(value)))
                .toArray();
        List<Integer> all = IntStream.range(0, most.length)
                .filter(member -> member < required || most[member] > 0)
                .boxed()
                .toList();
        int last = required - 1;
        foldedBits = BigInteger.valueOf(most[last]).bitLength();
        BigInteger longest = BigInteger.valueOf(most[LENGTH]).shiftLeft(foldedBits);
        int[] together = apart.clone();
        together[LENGTH] = bytesFor(longest);
        List<Integer> fewer = all.stream().filter(member -> member != last).toList();
        boolean folds = last > LENGTH
                && longest.bitLength() <= Integer.SIZE
                && rowBytes(fewer, together) < rowBytes(all, apart);
        folded = folds ? last : -1;
        widths = folds ? together : apart;
        order = (folds ? fewer : all)
                .stream()
                        .sorted(Comparator.comparingInt(member -> -widths[member]))
                        .toList();
    }

    private static long rowBytes(List<Integer> members, int[] widths) {
        int alignment =
                members.stream().mapToInt(member -> widths[member]).max().orElseThrow();
        return (members.stream().mapToInt(member -> widths[member]).sum() + alignment - 1L) / alignment * alignment;
    }

    /** Takes frames if that halves the size. Each list is in order of start. */
    static CRows of(List<String> names, int required, List<List<long[]>> lists, Plan plan) {
        CRows best = new CRows(
                names,
                required,
                lists.stream().map(rows -> new Stored(rows, 0, List.of())).toList(),
                0);
        long limit = best.bytes() / 2;
        for (long frame :
                lists.stream().mapToInt(List::size).sum() < FEWEST_ROWS_TO_FRAME ? List.<Long>of() : frames(plan)) {
            CRows framed = new CRows(
                    names,
                    required,
                    lists.stream().map(rows -> framed(rows, frame)).toList(),
                    frame);
            if (framed.bytes() < limit) {
                best = framed;
                limit = framed.bytes();
            }
        }
        return best;
    }

    /** The hyperperiods of the fastest tasks, in ticks, that the horizon holds at least four times. */
    private static List<Long> frames(Plan plan) {
        Set<Long> frames = new LinkedHashSet<>();
        Rational ticks = Rational.ONE;
        for (Rational period : plan.system().tasks().stream()
                .filter(task -> task.kind() == Task.Kind.PERIODIC)
                .map(Task::period)
                .sorted()
                .toList()) {
            ticks = ticks.lcm(period.over(plan.system().tick()));
            Rational count = Rational.of(plan.horizonTicks()).over(ticks);
            if (!count.isLessThan(Rational.of(4)) && count.isLessThan(Rational.of(Integer.MAX_VALUE))) {
                frames.add(ticks.floor().longValueExact());
            }
        }
        return List.copyOf(frames);
    }

    private static Stored framed(List<long[]> rows, long frame) {
        Map<Long, List<LongBuffer>> byFrame = new LinkedHashMap<>();
        for (long[] row : rows) {
            long[] within = row.clone();
            within[0] %= frame;
            byFrame.computeIfAbsent(row[0] / frame, number -> new ArrayList<>()).add(LongBuffer.wrap(within));
        }
        List<LongBuffer> usual = byFrame.values().stream()
                .collect(Collectors.groupingBy(own -> own, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(List.of());
        Map<LongBuffer, Integer> places = new HashMap<>();
        List<long[]> stored = new ArrayList<>();
        for (LongBuffer row : usual) {
            places.put(row, stored.size());
            stored.add(row.array());
        }
        List<long[]> stretches = new ArrayList<>();
        int number = 0;
        long expectedFrame = -1;
        int expectedIndex = -1;
        for (Map.Entry<Long, List<LongBuffer>> own : byFrame.entrySet()) {
            for (LongBuffer row : own.getValue()) {
                int index = places.getOrDefault(row, stored.size());
                if (index == stored.size()) {
                    stored.add(row.array());
                }
                if (own.getKey() != expectedFrame || index != expectedIndex) {
                    stretches.add(new long[] {number, index, own.getKey()});
                }
                boolean endsFrame = index == usual.size() - 1;
                expectedFrame = own.getKey() + (endsFrame ? 1 : 0);
                expectedIndex = endsFrame ? 0 : index + 1;
                number++;
            }
        }
        return new Stored(stored, usual.size(), stretches);
    }

    static int bytesFor(BigInteger largest) {
        int bytes = 1;
        while (bytes < Long.BYTES && largest.bitLength() > bytes * Byte.SIZE) {
            bytes *= 2;
        }
        return bytes;
    }

    static String typeOf(int bytes) {
        return "uint" + bytes * Byte.SIZE + "_t";
    }

    /** Of all rows, on a 32-bit target that aligns integers to their size. */
    long bytes() {
        long row = rowBytes(order, widths);
        return lists.stream()
                .mapToLong(list -> list.rows.size() * row
                        + (list.stretches.isEmpty() ? 0 : FRAMES_BYTES + (long) STRETCH_BYTES * list.stretches.size()))
                .sum();
    }

    /** Such as "uint16_t start;". */
    List<String> members() {
        return order.stream()
                .map(member -> typeOf(widths[member]) + " " + names.get(member) + ";"
                        + (isShared(member)
                                ? " /* times " + (1L << foldedBits) + ", plus the " + names.get(folded) + " */"
                                : ""))
                .toList();
    }

    private boolean isShared(int member) {
        return member == LENGTH && folded >= 0 && foldedBits > 0;
    }

    /** The C for a member of the row that {@code packed} points to. */
    String value(String name) {
        int member = names.indexOf(name);
        if (isShared(member)) {
            return "(hms_time)packed->length >> " + foldedBits + "u";
        }
        if (member == folded && foldedBits > 0) {
            return "(uint32_t)packed->length & " + ((1L << foldedBits) - 1) + "u";
        }
        return (name.equals("start") && frame > 0 ? "origin + " : "")
                + (order.contains(member) ? "packed->" + name : "0u");
    }

    private long[] packed(long[] row) {
        long[] packed = row.clone();
        if (isShared(LENGTH)) {
            packed[LENGTH] = row[LENGTH] << foldedBits | row[folded];
        }
        return packed;
    }

    /** The C that makes {@code packed} point to the row of a number, {@code index}, in the list that {@code rows} is. */
    List<String> finding(String type) {
        String all = "const " + type + " *all = (const " + type + " *)";
        return frame == 0
                ? List.of(all + "rows;", "const " + type + " *packed = &all[index];")
                : List.of(
                        "uint32_t at = index;",
                        "hms_time origin;",
                        all + "hms_locate((const hms_frames *)rows, &at, &origin);",
                        "const " + type + " *packed = &all[at];");
    }

    /** The C for a pointer to a list, to pass as {@code rows}. */
    String pointer(String name, int list) {
        return lists.get(list).rows.isEmpty()
                ? "NULL"
                : frame == 0 ? name + "_" + list : "&" + name + "_frames_" + list;
    }

    /** Writes each list that has rows as an array, whose name ends in its number. */
    void write(String type, String name, Appendable out) throws IOException {
        for (int number = 0; number < lists.size(); number++) {
            Stored list = lists.get(number);
            array(
                    type,
                    name + "_" + number,
                    list.rows.stream().map(this::packed).toList(),
                    order,
                    out);
            array("hms_stretch", name + "_stretches_" + number, list.stretches, List.of(0, 1, 2), out);
            if (!list.stretches.isEmpty()) {
                out.append(String.format(
                        Locale.ROOT,
                        "\nstatic uint32_t %1$s_latest_%2$s;\nstatic const hms_frames %1$s_frames_%2$s = {%1$s_%2$s,"
                                + " %1$s_stretches_%2$s, %3$su, %4$su, %5$su, &%1$s_latest_%2$s};\n",
                        name,
                        number,
                        list.stretches.size(),
                        list.frameRows,
                        frame));
            }
        }
    }

    private static void array(String type, String name, List<long[]> rows, List<Integer> members, Appendable out)
            throws IOException {
        if (rows.isEmpty()) {
            return;
        }
        out.append("\nstatic const " + type + " " + name + "[] = {\n");
        StringBuilder text = new StringBuilder();
        for (long[] row : rows) {
            text.setLength(0);
            for (int member : members) {
                text.append(text.isEmpty() ? "    {" : ", ").append(row[member]).append('u');
            }
            out.append(text.append("},\n"));
        }
        out.append("};\n");
    }
}
