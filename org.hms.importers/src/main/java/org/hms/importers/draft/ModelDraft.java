package org.hms.importers.draft;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Names;
import org.hms.importers.input.Options;
import org.hms.importers.input.Source;
import org.hms.importers.input.Warning;

/** Joins what the readers found: names it, puts systems on platforms and writes the text. */
public final class ModelDraft {
    private static final int COMMENT_WIDTH = 100;

    /** Errors that the file is not to blame for. The check of the model says how to mend them. */
    private static final Set<String> LEFT_TO_THE_USER =
            Set.of(Codes.UNKNOWN_PLATFORM, Codes.SPORADIC_RULE, Codes.BAD_WAIT);

    private final Options options;
    private final Names platformNames = new Names();
    private final Names systemNames = new Names();
    private final Map<String, List<ClusterDraft>> boards = new LinkedHashMap<>();
    private final List<Block> blocks = new ArrayList<>();

    /** The block that gets each file's unresolved points: the last that the file has given. */
    private final Map<Source, Block> homes = new HashMap<>();

    /** A platform or a system. */
    private record Block(String head, StringBuilder body) {}

    public ModelDraft(Options options) {
        this.options = options;
    }

    public boolean hasBoard() {
        return !boards.isEmpty();
    }

    /** The clusters of the one board among the files, if there is just one. */
    public List<ClusterDraft> board() {
        return boards.size() == 1 ? boards.values().iterator().next() : List.of();
    }

    /** The first of the files names the board. */
    public void addBoard(List<Source> files, List<ClusterDraft> clusters) {
        boards.put(addPlatform(files, Names.title(files.get(0).stem(), "Board"), clusters), clusters);
    }

    public void addSystem(List<Source> files, SystemDraft system) throws ImportException {
        String suggested = Names.title(system.suggestedName, "Tasks");
        String name = systemNames.claim(options.text(ImportOption.SYSTEM).orElse(suggested), "Tasks");
        String platform;
        if (!system.clusters.isEmpty()) {
            platform = addPlatform(files, name + "Platform", system.clusters);
        } else if (boards.size() > 1) {
            throw system.source.error(
                    1, "These tasks could run on " + boards.size() + " of the platforms. Import just one.");
        } else if (hasBoard()) {
            platform = boards.keySet().iterator().next();
        } else {
            platform = options.text(ImportOption.PLATFORM).orElseThrow();
        }
        if (!system.isEmpty()) {
            system.write(
                    open(files, "system " + name + " on " + platform),
                    system.clusters.isEmpty() ? board() : system.clusters);
        }
    }

    private StringBuilder open(List<Source> files, String head) {
        Block block = new Block(head, new StringBuilder());
        blocks.add(block);
        files.forEach(file -> homes.put(file, block));
        return block.body();
    }

    private String text(List<Source> sources, boolean withUnresolved) {
        StringBuilder text = new StringBuilder();
        Map<Block, StringBuilder> points = new IdentityHashMap<>();
        comment(
                text,
                "",
                "Imported from "
                        + Foreign.quote(sources.stream().map(Source::fileName).toList()) + ".");
        for (Source source : sources) {
            for (Warning warning : source.warnings()) {
                if (!warning.isUnresolved()) {
                    comment(text, "- ", warning.message());
                } else if (withUnresolved) {
                    String place =
                            Foreign.oneLine(source.fileName()) + (warning.line() > 1 ? ", line " + warning.line() : "");
                    points.computeIfAbsent(Objects.requireNonNull(homes.get(source)), block -> new StringBuilder())
                            .append("unresolved \"")
                            .append((warning.message() + " (" + place + ")").replace('"', '\''))
                            .append("\"\n");
                }
            }
        }
        for (Block block : blocks) {
            text.append('\n')
                    .append(block.head())
                    .append(" {\n")
                    .append(points.containsKey(block) ? points.get(block) + "\n" : "")
                    .append(block.body())
                    .append("}\n");
        }
        return text.toString();
    }

    /** Returns the text, or refuses it if the language has more against it than its unresolved points. Whether the tasks fit is not asked. */
    public String finish(List<Source> sources) throws ImportException {

        for (Diagnostic diagnostic :
                new Workspace().add("imported.hms", text(sources, false)).sanity()) {
            Finding finding = diagnostic.finding();
            if (finding.isError() && !LEFT_TO_THE_USER.contains(finding.code())) {
                throw sources.get(0)
                        .error(1, "The figures make no valid model. " + finding.message() + " Correct the file.");
            }
        }
        return HmsFormatter.format(text(sources, true));
    }

    private String addPlatform(List<Source> files, String suggested, List<ClusterDraft> clusters) {
        String name = platformNames.claim(options.text(ImportOption.PLATFORM).orElse(suggested), "P");
        StringBuilder body = open(files, "platform " + name);
        clusters.forEach(cluster -> cluster.write(body));

        return name;
    }

    private static void comment(StringBuilder out, String bullet, String text) {
        StringBuilder line = new StringBuilder("// " + bullet);
        int indent = line.length();
        for (String word : text.split(" +", -1)) {
            if (line.length() > indent && line.length() + word.length() > COMMENT_WIDTH) {
                out.append(line.toString().stripTrailing()).append('\n');
                line = new StringBuilder("// " + " ".repeat(bullet.length()));
            }
            line.append(word).append(' ');
        }
        out.append(line.toString().stripTrailing()).append('\n');
    }
}
