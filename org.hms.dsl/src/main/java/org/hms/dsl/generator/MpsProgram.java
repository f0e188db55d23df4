package org.hms.dsl.generator;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Optional;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.ProgramSink;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** Writes the linear program in free MPS. */
final class MpsProgram implements ProgramSink {
    static final String TITLE = "* The least energy over one horizon in millijoules, idle energy included.";

    private static final String OBJECTIVE = "ENERGY_MJ";

    private final Writer out;
    private final StringBuilder bounds = new StringBuilder();
    private String column = "";

    private MpsProgram(Writer out) {
        this.out = out;
    }

    static void write(Specification specification, Stamp stamp, Writer out) throws IOException {
        TaskSystem system = specification.system();

        MpsProgram program = new MpsProgram(out);
        out.write(TITLE + "\n* " + stamp + "\n");
        out.write("NAME " + system.name().replaceAll("\\W", "_") + "\nROWS\n N " + OBJECTIVE + "\n");
        try {
            Optional<Problem> refusal = Scheduler.linearProgram(specification, program);
            if (refusal.isPresent()) {
                throw new OutputRefusedException(refusal.get());
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        out.append("RHS\n").append(program.bounds).append("ENDATA\n");
    }

    @Override
    public void row(String name, double bound) {
        print(" L " + name + "\n");
        if (bound != 0) {
            bounds.append(" RHS ").append(name).append(' ').append(bound).append('\n');
        }
    }

    @Override
    public void column(String name, double cost) {
        if (column.isEmpty()) {
            print("COLUMNS\n");
        }
        column = name;
        entry(OBJECTIVE, cost);
    }

    @Override
    public void entry(String row, double value) {
        print(" " + column + " " + row + " " + value + "\n");
    }

    private void print(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
