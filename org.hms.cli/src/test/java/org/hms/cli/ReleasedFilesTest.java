package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hms.cli.arguments.ModelFiles;
import org.hms.dsl.Workspace;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models and tables as the first release stored them. They must open, whole, in every later one: never change them. */
class ReleasedFilesTest {
    private static final Path STORED = Call.EXAMPLES.resolveSibling("org.hms.cli/src/test/resources/released");

    @ParameterizedTest
    @CsvSource({
        "everything, 6",
        "later-keywords, 18",
        "utf-16, 2",
        "windows-1252, 2",
        "interrupt, 1",
        "offsets-wrap, 2",
        "deadline-past-period, 3",
        "one-clock, 2"
    })
    void opensTheModelAndVerifiesItsTable(String name, int tasks, @TempDir Path out) throws IOException {
        Path model = STORED.resolve(name + ".hms");
        Path table = STORED.resolve(name + ".schedule.json");
        Workspace workspace = ModelFiles.read(List.of(model));
        TaskSystem system = workspace.systems().get(0).system();
        assertEquals(tasks, system.tasks().size());
        assertEquals(Specification.of(system), workspace.systems().get(0).specification());
        // The verifier computes the energy and every job's work afresh, so a value that is read differently fails it.
        Call.of("verify", model, table).exits(0).prints("valid table");

        Path formatted = Files.copy(model, out.resolve("model.hms"));
        Call.of("format", formatted).exits(0);
        Call.of("verify", formatted, table).exits(0);
    }
}
