package org.hms.scheduler.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * Data that one periodic task writes and others read.
 *
 * @param type the name of its C type
 * @param logical whether a reader gets the value of the latest job that is due by its release, rather than of the latest that has ended
 */
public record Channel(String name, String type, String writer, List<String> readers, boolean logical) implements Part {
    public Channel {
        readers = List.copyOf(readers);
        Require.that(!readers.isEmpty(), "Channel " + name + " has no reader; add one");
        Require.distinct("Reader", readers);
    }

    @Override
    public List<String> tasks() {
        return Stream.concat(Stream.of(writer), readers.stream()).toList();
    }
}
