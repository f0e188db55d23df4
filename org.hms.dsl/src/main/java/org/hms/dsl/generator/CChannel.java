package org.hms.dsl.generator;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;

/** A channel in all modes. Not a record: Xtend cannot see the accessors of one in its own module. */
final class CChannel {
    private static final Pattern STANDARD =
            Pattern.compile("u?int(8|16|32|64)_t|bool|char|short|int|long|unsigned|float|double");

    final Channel channel;
    final List<String> readers;

    /**
     * One for the writer, one for each reader, since a late one keeps its buffer for any time, and those that a reader may
     * still choose. That is only the latest, unless the channel is logical.
     */
    final long buffers;

    private CChannel(List<Channel> versions, List<Plan> plans) {
        channel = versions.get(0);
        readers = versions.stream()
                .flatMap(version -> version.readers().stream())
                .distinct()
                .toList();
        buffers = 2 + readers.size() + (channel.logical() ? stillWanted(plans) : 0);
    }

    static List<CChannel> of(List<Plan> plans) {
        return plans.stream()
                .flatMap(plan -> plan.specification().parts(Channel.class).stream())
                .collect(Collectors.groupingBy(Channel::name, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(versions -> new CChannel(versions, plans))
                .toList();
    }

    /** How many values can have been written that are due after the release of a job that has yet to start. */
    private long stillWanted(List<Plan> plans) {
        Rational wait = Rational.ZERO;
        for (Plan plan : plans) {
            for (Task reader :
                    readers.stream().flatMap(name -> plan.task(name).stream()).toList()) {
                for (int number = 0; number < plan.jobsPerPass(reader); number++) {
                    Plan.Job job = plan.job(reader, number);
                    wait = wait.max(
                            plan.system().tick().times(Rational.of(job.start())).minus(job.release()));
                }
            }
        }
        Rational longest = wait;
        return plans.stream()
                .flatMap(plan -> plan.task(channel.writer()).stream())
                .map(writer -> List.of(writer.period(), writer.deadline(), writer.offset()))
                .distinct()
                .mapToLong(timing ->
                        longest.plus(timing.get(1)).over(timing.get(0)).ceil().longValueExact())
                .sum();
    }

    boolean hasOwnType() {
        return !STANDARD.matcher(channel.type()).matches();
    }
}
