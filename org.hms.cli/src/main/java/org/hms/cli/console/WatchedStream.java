package org.hms.cli.console;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stream that remembers its first failure, which a {@link PrintWriter} on top of it would swallow. */
public final class WatchedStream extends FilterOutputStream {
    private volatile @Nullable IOException failure;

    public WatchedStream(OutputStream out) {
        super(out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            if (failure == null) {
                out.write(bytes, offset, length);
            }
        } catch (IOException e) {
            failure = e;
        }
    }

    /** Why output was lost, unless it was only that its reader had seen enough, as {@code head} does. */
    public Optional<String> loss() {
        return Optional.ofNullable(failure)
                .map(e -> String.valueOf(e.getMessage()))
                .filter(reason -> !reason.contains("pipe"));
    }
}
