package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.hms.dsl.Source;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** Models for the tests. */
public final class Models {
    public static final Path ROOT = Path.of(System.getProperty("hms.root", ".."));

    public static final String PLATFORM = """
            platform P {
                cluster big { cores 1 idle 10 mW level 500 MHz 100 mW level 1 GHz 400 mW }
                cluster little { cores 2 level 500 MHz 50 mW }
            }
            """;

    /** Every rule of an application and every property of a chip, as the formatter lays them out. */
    public static final String APPLICATION = """
            platform Chip {
                cluster big {
                    cores 2
                    idle 15 mW
                    base 65 mW
                    level  500 MHz 200 mW
                    level 1000 MHz 600 mW
                    core sleep    nap   5 mW exit   10 us
                    core sleep    off   0 mW entry 300 us exit 1200 us residency 3200 us
                    cluster sleep down 24 mW entry 400 us exit 1200 us residency 3700 us
                }
            }

            system Flight on Chip {
                tick 1 us
                all pinned
                resource bus

                task gyro   wcet 120 us period  5 ms nonpreemptive start jitter   0 us core 1
                task accel  wcet 110 us period 10 ms uses bus      draws        900 mW on big
                task fuse   wcet 400 us period 10 ms after gyro    after accel         pinned
                task motors wcet 200 us period 10 ms after fuse    uses bus

                chain steer gyro -> fuse -> motors reaction 15 ms age 4 ms
            }
            """;

    /** Everything that a product adds, as the formatter lays it out. */
    public static final String PRODUCT = """
            platform Band {
                battery 300 mWh
                device i2c 0.4 mW forbids stop on cpu
                cluster cpu {
                    cores 2
                    idle 1 mW
                    level 48 MHz  5 mW
                    level 96 MHz 12 mW
                    core sleep stop 12 uW exit 70 us longest 2 s
                }
            }

            system Active on Band {
                margin 10 %
                all typical 40 %
                interrupt radio wcet 400 us           gap      30 ms deadline 1.2 ms priority       1 core 1
                task      ask   wcet  80 us at 48 MHz typical  20 us rate     100 Hz needs         96 MHz
                task      fuse  wcet 150 us           rate    100 Hz after ask waits 380 us for i2c
                task      log   wcet   6 ms           period    1 min typical 50 % needs exactly 48 MHz
            }
            """;

    /** Constants, formulas and a system that extends another, as the formatter lays them out. */
    public static final String REUSE = """
            const SAMPLE = 100 Hz
            const TOP = 96 MHz
            const FUSE = 2 * 60 us + 30 us

            platform Band {
                cluster cpu {
                    cores 1
                    level (TOP / 2) 5 mW
                    level TOP       (2 * 6 mW)
                }
            }

            system Active on Band {
                tick 1 us
                resource bus
                task ask  wcet  40 us at TOP rate SAMPLE uses bus
                task fuse wcet 200 us        rate SAMPLE uses bus after ask
                task log  wcet   6 ms        period 1 s after fuse
                chain flow ask -> fuse reaction 500 ms
            }

            system Resting extends Active {
                without log
                task ask  rate SAMPLE / 10
                task fuse period 100 ms wcet FUSE
            }
            """;

    /** Two modes with a channel, as the formatter lays them out. */
    public static final String MODES = """
            platform Band {
                battery 300 mWh
                cluster cpu {
                    cores 1
                    idle 1 mW
                    level 48 MHz 5 mW
                }
            }

            system Active on Band {
                tick 1 us
                task sense wcet 1 ms period 10 ms
                task log   wcet 2 ms period 20 ms
                channel motion type motion_t from sense to log logical
            }

            system Resting extends Active {
                task sense period 40 ms
            }

            modes Wearable {
                mode Active share 20 %
                mode Resting share 80 %
                change Resting -> Active within 50 ms
                change Active -> Resting within 1 s
            }
            """;

    /** Every construct for independent tasks. */
    public static final String EVERYTHING = """
            platform BigLittle {
                cluster big {
                    cores 2
                    idle 70 mW // per core
                    level  800 MHz  327 mW 0.93 V
                    level 1600 MHz 1142 mW 1230 mV
                }
                cluster little {
                    cores 4
                    idle 12 mW
                    performance 0.53
                    clock shared
                    switch 40 us
                    range 250 MHz to 600 MHz power 1103.17 mW * speed ^ 2.3034 + 18.3549 mW
                }
            }

            /* The whole of it. */
            system Drone on BigLittle {
                tick 1 us
                dispatch 2 us
                migration 20 us

                task     imu    wcet       130 us rate   400 Hz
                task     plan   wcet         3 ms period  20 ms deadline 10 ms offset 2 ms
                task     vision cycles 4000000    period  40 ms takes     9 ms on little
                task     radio  wcet         1 ms period  10 ms only on big
                job      boot   wcet         2 ms arrival  3 ms deadline 10 ms
                sporadic alarm  wcet         1 ms gap     10 ms deadline  5 ms
            }
            """;

    private Models() {}

    /** A system S with this body on {@link #PLATFORM}. */
    public static String system(String body) {
        return PLATFORM + "system S on P {\n" + body + "\n}\n";
    }

    /** A platform whose one cluster has this body. */
    public static String cluster(String body) {
        return "platform P { cluster c {\n" + body + "\n} }\n";
    }

    public static Source source(String text) {
        return new Workspace().add("test.hms", text);
    }

    public static List<Finding> findings(String text) {
        return source(text).sanity().stream().map(Diagnostic::finding).toList();
    }

    /** The one system of a text that has no errors. */
    public static TaskSystem lower(String text) {
        return specify(text).system();
    }

    public static Specification specify(String text) {
        Source source = source(text);
        assertEquals(1, source.systems().size(), () -> source.sanity().toString());
        return source.systems().get(0).specification();
    }

    public static String marked(String text, Finding finding) {
        return text.substring(finding.region().offset(), finding.region().end());
    }

    public static Rational ms(String number) {
        return Rational.parse(number).over(1000);
    }
}
