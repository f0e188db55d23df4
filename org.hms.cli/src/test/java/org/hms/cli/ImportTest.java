package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportTest {
    @TempDir
    private Path folder;

    private Path table;

    @BeforeEach
    void saveATable() throws IOException {
        table = Files.writeString(folder.resolve("pump.csv"), "Task;WCET;Period;Priority\nvalve;1,5;10;1\n");
    }

    @Test
    void printsAModelThatGetsATable() throws IOException {
        Call call = Call.of("import", table, "--time-unit", "ms", "--platform", "P")
                .exits(0)
                .prints("task valve wcet 1.5 ms period 10 ms")
                .reports(table + ":1:1: warning: These columns are left out: 'Priority'. [import-omitted]");
        Call.of("generate", Call.model(folder, call.out()), "-o", folder)
                .exits(0)
                .prints("Pump on P");
    }

    @Test
    void printsNoModelIfAFileLeavesSomethingOpen() {
        Call call = Call.of("import", table).exits(1).reports(table + ":2:1: error:", "--time-unit", "[import-failed]");
        assertEquals("", call.out());
    }

    @Test
    void tellsAWrongCallFromABadFile() {
        Call.of("import", table, "--time-unit", "weeks").exits(2).reports("s, ms, us or ns");
        Call.of("import", folder.resolve("none.csv")).exits(2).reports("no such file");
        Call.of("import", folder).exits(1).reports("no .amxmi file");
    }

    @Test
    void aModelThatLacksATaskFailsItsCheck() throws IOException {
        Files.writeString(table, "Task;WCET;Period\nvalve;1;10\nvision;?;10\n");
        Call call = Call.of("import", table, "--time-unit", "ms", "--platform", "P")
                .exits(0)
                .reports(table + ":3:1: warning:", "[unresolved]");
        Call.of("check", Call.model(folder, call.out())).exits(1).reports("Task 'vision' is left out", "[unresolved]");
    }
}
