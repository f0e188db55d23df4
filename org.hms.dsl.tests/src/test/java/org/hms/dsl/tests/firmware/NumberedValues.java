package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.JobRun;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.ModesRun;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;

/** Jobs that number what they write to their channels and print what they read, and the check of that against the definition. */
final class NumberedValues {
    /** Stands in for printf on bare metal, under the name print. */
    static final String PRINT = """
            static void print(const char *format, uint32_t number) {
                for (char letter[2] = ""; (letter[0] = *format++) != '%';) { hms_board_write(letter); }
                hms_write_number(number, hms_board_write);
                hms_board_write("\\n");
            }
            """;

    private final ModesPlan plan;
    private final List<Channel> channels;

    /** A job that returned, with its times by the table. */
    private record Job(Rational release, Rational start, Rational end, Rational deadline) {}

    NumberedValues(ModesPlan plan) {
        this.plan = plan;
        channels = plan.plans().get(0).specification().parts(Channel.class);
    }

    /**
     * The C of begin_job and end_job, for channels whose type is uint32_t or another name of it. A writer first writes rubbish, and a reader reads at
     * both ends of its job. It prints with a function like printf that takes one number.
     */
    String code(String print) {
        StringBuilder begin = new StringBuilder();
        StringBuilder end = new StringBuilder();
        StringBuilder text = new StringBuilder("#include \"" + plan.modes().name() + ".channels.h\"\n");
        for (Channel channel : channels) {
            String write = "hms_write_" + channel.name() + "__" + channel.writer();
            String ofWriter = "if (task == " + plan.tasks().indexOf(channel.writer()) + "u) { ";
            begin.append(ofWriter + "uint32_t rubbish = 999999u; " + write + "(&rubbish); }\n");
            end.append(ofWriter + "static uint32_t count; count++; if (!" + write + "(&count)) { " + print
                    + "(\"lost %u\\n\", count); } }\n");
            for (String reader : channel.readers()) {
                String name = channel.name() + "__" + reader;
                String ofReader = "if (task == " + plan.tasks().indexOf(reader) + "u) { ";
                text.append("static uint32_t " + name + ";\n");
                begin.append(ofReader + name + " = *hms_read_" + name + "(); }\n");
                end.append(ofReader
                        + "%1$s(\"%2$s %%u\\n\", %2$s == *hms_read_%2$s() ? %2$s : 888888u); }\n"
                                .formatted(print, name));
            }
        }
        return text + "static void begin_job(uint32_t task) {\n" + begin + "}\nstatic void end_job(uint32_t task) {\n"
                + end + "}\n";
    }

    /** The C of all tasks. Each job runs those statements between its two ends, with {@code task} and {@code job} at hand. */
    String tasks(String print, String statements) {
        StringBuilder text =
                new StringBuilder(code(print) + "#include \"" + plan.modes().name() + ".tasks.h\"\n");
        text.append("static void work(uint32_t task, uint32_t job) {\n(void)job; begin_job(task);\n" + statements
                + "end_job(task);\n}\n");
        plan.tasks()
                .forEach(task -> text.append("void task_" + task + "(uint32_t job) { work("
                        + plan.tasks().indexOf(task) + "u, job); }\n"));
        return text.toString();
    }

    void check(ModesRun run, String printed) {
        assertEquals(
                List.of(),
                printed.lines().filter(line -> line.startsWith("lost ")).toList());
        for (Channel channel : channels) {
            List<Job> written = jobs(run, channel.writer());
            for (String reader : channel.readers()) {
                List<Long> expected = jobs(run, reader).stream()
                        .map(job -> (long) IntStream.range(0, written.size())
                                        .filter(i -> channel.logical()
                                                ? !written.get(i).deadline.isMoreThan(job.release)
                                                : !written.get(i).end.isMoreThan(job.start))
                                        .max()
                                        .orElse(-1)
                                + 1)
                        .toList();
                String name = channel.name() + "__" + reader + " ";
                List<Long> read = printed.lines()
                        .filter(line -> line.startsWith(name))
                        .map(line -> Long.valueOf(line.substring(name.length())))
                        .limit(expected.size())
                        .toList();
                assertEquals(expected, read, name);
            }
        }
        assertTrue(channels.stream()
                .anyMatch(channel -> jobs(run, channel.writer()).size() > 3));
    }

    private static List<Job> jobs(ModesRun run, String name) {
        List<Job> jobs = new ArrayList<>();
        for (Comparison stay : run.stays()) {
            Plan table = stay.run().plan();
            Rational tick = table.system().tick();
            for (Task task : table.task(name).stream().toList()) {
                for (JobRun job :
                        stay.run().jobs(name).stream().filter(JobRun::isDone).toList()) {
                    Plan.Job planned = table.job(task, job.number());
                    Slice last = planned.slices().get(planned.slices().size() - 1);
                    long span =
                            Math.floorMod(last.start() - planned.slices().get(0).start(), table.horizonTicks())
                                    + last.length();
                    Rational start = tick.times(Rational.of(planned.start()));
                    jobs.add(new Job(
                            planned.release(),
                            start,
                            start.plus(tick.times(span)),
                            planned.release().plus(task.deadline())));
                }
            }
        }
        return jobs;
    }
}
