package org.hms.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --set} and {@code --platform}. */
class VariationTest {
    @TempDir
    private Path folder;

    private Path model;

    @BeforeEach
    void saveAModel() throws IOException {
        model = Files.writeString(folder.resolve("m.hms"), """
                const PERIOD = 10 ms
                platform Fast { cluster c { cores 1 level 1 GHz 1 W } }
                platform Slow { cluster c { cores 1 level 500 MHz 0.2 W } }
                system S on Fast { task a wcet 4 ms at 1 GHz period PERIOD }
                """);
    }

    @Test
    void checksTheVariedModel() {
        Call.of("check", model, "--set", "PERIOD=5ms").exits(0).prints("5 ms");
        Call.of("check", model, "--set", "PERIOD=5ms", "--platform", "Slow")
                .exits(1)
                .reports("[infeasible]");
        Call.of("check", model, "--set", "PERIOD=5")
                .exits(1)
                .reports("gives a plain number, but the constant is a time");
    }

    @Test
    void aTableIsValidOnlyForTheVariationThatItWasMadeFor() {
        Call.of("generate", model, "-o", folder, "--set", "PERIOD=20 ms", "--platform", "Slow")
                .exits(0)
                .prints("S on Slow");
        Path table = folder.resolve("S.schedule.json");
        Call.of("verify", model, table, "--set", "PERIOD=20ms", "--platform", "Slow")
                .exits(0);
        Call.of("verify", model, table).exits(1);
    }

    @Test
    void refusesAWrongCall() {
        Call.of("check", model, "--set", "PERIDO=5ms").exits(2).reports("Did you mean PERIOD?");
        Call.of("check", model, "--set", "PERIOD").exits(2).reports("NAME=VALUE");
        Call.of("check", model, "--set", "PERIOD=5ms,6ms").exits(2).reports("is not a value");
        Call.of("check", model, "--platform", "Other").exits(2).reports("Choose Fast or Slow");
    }
}
