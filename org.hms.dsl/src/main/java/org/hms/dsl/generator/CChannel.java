package org.hms.dsl.generator;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Channel;

/** A channel in all modes. Not a record: Xtend cannot see the accessors of one in its own module. */
final class CChannel {
    private static final Pattern STANDARD =
            Pattern.compile("u?int(8|16|32|64)_t|bool|char|short|int|long|unsigned|float|double");

    final Channel channel;
    final List<String> readers;

    private final List<Plan> plans;
    private final List<ChangePoints> changes;

    private CChannel(List<Channel> versions, List<Plan> plans, List<ChangePoints> changes) {
        this.plans = plans;
        this.changes = changes;
        channel = versions.get(0);
        readers = versions.stream()
                .flatMap(version -> version.readers().stream())
                .distinct()
                .toList();
    }

    static List<CChannel> of(List<Plan> plans, List<ChangePoints> changes) {
        return plans.stream()
                .flatMap(plan -> plan.specification().parts(Channel.class).stream())
                .collect(Collectors.groupingBy(Channel::name, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(versions -> new CChannel(versions, plans, changes))
                .toList();
    }

    long buffers() {
        return BufferCount.of(channel, readers, plans, changes);
    }

    /** The members of each {@code hms_claims}, in a program with those tasks. Only a logical channel has any. */
    List<String> claims(List<String> tasks) {
        return plans.stream()
                .filter(plan -> channel.logical())
                .flatMap(plan -> readers.stream()
                        .flatMap(name -> plan.task(name).stream())
                        .map(reader -> String.format(
                                Locale.ROOT,
                                "&hms_table_%s, %su, %s, {%su, 0u, 1u}",
                                CNames.identifier(plan.system().name()),
                                tasks.indexOf(reader.name()),
                                plans.size() == 1
                                        ? "HMS_NEVER"
                                        : new JobTimes(plan, reader)
                                                        .longestWait()
                                                        .numerator() + "u",
                                reader.offset().over(plan.system().tick()).floor())))
                .toList();
    }

    boolean hasOwnType() {
        return !STANDARD.matcher(channel.type()).matches();
    }
}
