package org.hms.cli.review;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.hms.cli.arguments.SystemSelection;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Json;
import org.hms.cli.console.Program;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Room;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code hms room}. */
@Command(description = "Finds how much longer each task, and all of them together, may take.", sortOptions = false)
public final class RoomCommand implements Callable<Integer> {
    private static final int DECIMALS = 6;
    private static final String MODE_ALONE = "This is the mode by itself. Its changes of mode may leave less room.";

    @ParentCommand
    private Program hms;

    @Mixin
    private SystemSelection selection;

    @Option(names = "--format", paramLabel = "FORMAT", description = "${COMPLETION-CANDIDATES}. The default is text.")
    private Format format = Format.text;

    /** In lower case, as the help shows them. */
    enum Format {
        text,
        json
    }

    @Override
    public Integer call() {
        Terminal terminal = hms.terminal();
        terminal.cancelGently();
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        List<Object> records = new ArrayList<>();
        for (CheckedSystem checked : selection.read(printer)) {
            Monitor monitor = terminal.monitor(checked.system().name());
            List<Room> rooms = Scheduler.room(checked.specification(), monitor);
            if (rooms.isEmpty()) {
                printer.print(checked.gate(Scheduler.settle(checked.specification(), null, monitor)));
            } else if (format == Format.text) {
                print(checked, rooms);
            }
            Stamp stamp = stamp(checked);
            rooms.forEach(room -> records.add(Json.stamped(json(checked, room), stamp)));
        }
        if (format == Format.json) {
            Json.print(records, terminal);
        }
        return printer.status();
    }

    /** The same as its table's, so that a reviewer can match the two. */
    private static Stamp stamp(CheckedSystem checked) {
        return checked.source()
                .modesOf(checked.declaration())
                .map(block -> Stamp.of(block.modes()))
                .orElseGet(() -> Stamp.of(checked.specification()));
    }

    private static Map<String, @Nullable Object> json(CheckedSystem checked, Room room) {
        Rational factor = room.factor();
        Map<String, @Nullable Object> record = Json.object(
                "system",
                checked.system().name(),
                "task",
                room.task(),
                "factor",
                factor == null ? null : down(factor, DECIMALS),
                "limit",
                up(room.limit(), DECIMALS),
                "cause",
                room.cause());
        if (checked.isMode()) {
            record.put("note", MODE_ALONE);
        }
        return record;
    }

    private void print(CheckedSystem checked, List<Room> rooms) {
        Summary summary = Summary.of(hms.terminal(), checked.system(), "the factors by which execution times may grow")
                .stamp(stamp(checked));
        if (checked.isMode()) {
            summary.line("note", MODE_ALONE);
        }
        TextTable table = new TextTable("task", ">verified", ">proven limit", "beyond that");
        for (Room room : rooms) {
            Rational factor = room.factor();
            table.row(
                    Objects.requireNonNullElse(room.task(), "(all together)"),
                    factor == null ? "none" : down(factor, 3).toPlainString(),
                    up(room.limit(), 3).toPlainString(),
                    room.cause());
        }
        table.print(hms.terminal());
    }

    /** A verified factor is never rounded up, nor a proven limit down. */
    private static BigDecimal down(Rational value, int decimals) {
        return new BigDecimal(
                value.times(BigInteger.TEN.pow(decimals).longValueExact()).floor(), decimals);
    }

    private static BigDecimal up(Rational value, int decimals) {
        return down(Rational.ZERO.minus(value), decimals).negate();
    }
}
