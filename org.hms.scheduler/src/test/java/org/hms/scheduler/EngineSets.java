package org.hms.scheduler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Seeded task sets like an engine controller's, on four big and four little cores. */
public final class EngineSets {
    private static final int[] PERIODS = {1, 2, 5, 10, 10, 10, 20, 20, 20, 50, 100, 100, 100};

    private EngineSets() {}

    /** A set with one task that is too dense for a little core, or a big one's lowest level. */
    public static TaskSystem withHeavyTask(long seed, boolean sharedClocks, Rational switchTime) {
        Task heavy = Task.periodic("heavy", Systems.us(3400), Systems.us(10_000), Systems.us(5600), Rational.ZERO);
        return Systems.plus(system(seed, 26, 2660, true), heavy)
                .withPlatform(Systems.platform(
                        Systems.clocked(Systems.big(4), sharedClocks, switchTime),
                        Systems.clocked(Systems.little(4), sharedClocks, switchTime)));
    }

    /** The tasks' utilisations add up to the given thousandths exactly. */
    public static TaskSystem system(long seed, int count, int thousandths, boolean constrained) {
        Random random = new Random(seed);
        int[] shares = new int[count];
        Arrays.fill(shares, 1);
        double[] weights = random.doubles(count).toArray();
        for (int left = thousandths - count; left > 0; ) {
            int task = random.nextInt(count);
            if (random.nextDouble() < weights[task]) {
                shares[task]++;
                left--;
            }
        }
        List<Task> tasks = new ArrayList<>();
        for (int share : shares) {
            long period = PERIODS[tasks.size() % PERIODS.length];
            long deadline = constrained ? 100 * (6 * period + random.nextInt(4 * (int) period + 1)) : 1000 * period;
            tasks.add(Task.periodic(
                    "t" + tasks.size(),
                    Systems.us(share * period),
                    Systems.us(1000 * period),
                    Systems.us(deadline),
                    Rational.ZERO));
        }
        return TaskSystem.of("Engine", Systems.platform(Systems.big(4), Systems.little(4)), tasks);
    }
}
