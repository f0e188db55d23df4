package org.hms.cli.console;

import org.hms.dsl.table.Stamp;
import picocli.CommandLine;

/** The release, as the build wrote it down. */
public final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
        return new String[] {"hms " + Stamp.release()};
    }
}
