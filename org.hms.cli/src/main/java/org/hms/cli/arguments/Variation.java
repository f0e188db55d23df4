package org.hms.cli.arguments;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.hms.cli.console.UserError;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.Keyword;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that change a model without editing its files. */
public final class Variation {
    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Gives a constant another value, such as SAMPLE=50Hz. May be repeated.")
    private List<String> settings = new ArrayList<>();

    @Option(names = "--platform", paramLabel = "NAME", description = "Puts the systems on this platform.")
    private @Nullable String platform;

    /** Varies the files that have been read. Only the named system, if there is one, changes its platform. */
    public Workspace apply(Workspace workspace, @Nullable String only) {
        Set<String> given = new HashSet<>();
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            String name = parts[0].strip();
            if (parts.length < 2 || !given.add(name)) {
                throw UserError.wrongCall(
                        "--set takes NAME=VALUE, once for each name, and not " + Words.quote(setting) + ".");
            }
            set(workspace, name, parts[1]);
        }
        if (platform != null) {
            move(workspace, ModelFiles.chosen(workspace, only), platform);
        }
        return workspace;
    }

    public static void set(Workspace workspace, String name, String value) {
        ModelFiles.requireAmong("constant", name, ModelFiles.names(workspace, Keyword.CONST));
        try {
            workspace.set(name, value);
        } catch (IllegalArgumentException e) {
            throw UserError.wrongCall("--set " + Words.clip(name) + ": " + e.getMessage());
        }
    }

    public static void move(Workspace workspace, Predicate<String> systems, String platform) {
        ModelFiles.requireAmong("platform", platform, ModelFiles.names(workspace, Keyword.PLATFORM));
        workspace.move(systems, Normalizer.normalize(platform, Normalizer.Form.NFC));
    }
}
