package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Optional;
import java.util.OptionalDouble;
import org.hms.scheduler.model.ProgramSink;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** The paper's program, solved by ojAlgo alone, to check the structured solver against. */
public final class Reference implements ProgramSink {
    private final ExpressionsBasedModel model = new ExpressionsBasedModel();
    private Variable column;

    private Reference() {}

    /** The least energy in joules; empty if the program is infeasible. */
    public static OptionalDouble optimum(TaskSystem system) {
        return optimum(Specification.of(system));
    }

    public static OptionalDouble optimum(Specification specification) {
        System.setProperty("shut.up.ojAlgo", "true");
        Reference reference = new Reference();
        assertEquals(Optional.empty(), Scheduler.linearProgram(specification, reference));
        Optimisation.Result result = reference.model.minimise();
        return result.getState().isOptimal() ? OptionalDouble.of(result.getValue() / 1000) : OptionalDouble.empty();
    }

    @Override
    public void row(String name, double bound) {
        model.addExpression(name).upper(bound);
    }

    @Override
    public void column(String name, double cost) {
        column = model.addVariable(name).lower(0).weight(cost);
    }

    @Override
    public void entry(String row, double value) {
        model.getExpression(row).set(column, value);
    }
}
