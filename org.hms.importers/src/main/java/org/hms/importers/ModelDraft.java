package org.hms.importers;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.importers.ImportResult.Warning;

/** Joins what the readers found: names it, puts systems on platforms and writes the text. */
final class ModelDraft {
    private static final int COMMENT_WIDTH = 100;

    private final Options options;
    private final Names platformNames = new Names();
    private final Names systemNames = new Names();
    private final Map<String, List<ClusterDraft>> boards = new LinkedHashMap<>();
    private final StringBuilder body = new StringBuilder();

    ModelDraft(Options options) {
        this.options = options;
    }

    boolean hasBoard() {
        return !boards.isEmpty();
    }

    /** The clusters of the one board among the files, if there is just one. */
    List<ClusterDraft> board() {
        return boards.size() == 1 ? boards.values().iterator().next() : List.of();
    }

    void addBoard(Source source, List<ClusterDraft> clusters) {
        boards.put(addPlatform(Names.title(source.stem(), "Board"), clusters), clusters);
    }

    void addSystem(SystemDraft system) throws ImportException {
        String suggested = Names.title(system.suggestedName, "Tasks");
        String name = systemNames.claim(options.text(ImportOption.SYSTEM).orElse(suggested), "Tasks");
        String platform;
        if (!system.clusters.isEmpty()) {
            platform = addPlatform(name + "Platform", system.clusters);
        } else if (boards.size() > 1) {
            throw system.source.error(
                    1, "These tasks could run on " + boards.size() + " of the platforms. Import just one.");
        } else if (hasBoard()) {
            platform = boards.keySet().iterator().next();
        } else {
            platform = options.text(ImportOption.PLATFORM).orElseThrow();
        }
        if (!system.isEmpty()) {
            system.write(body, name, platform, system.clusters.isEmpty() ? board() : system.clusters);
        }
    }

    private String text(List<Source> sources) {
        StringBuilder text = new StringBuilder();
        List<String> names = sources.stream().map(Source::fileName).toList();
        comment(text, "", "Imported from " + Foreign.quote(names) + ".");
        warnings(sources).forEach(warning -> comment(text, "- ", warning.message()));
        return text.append('\n').append(body).toString();
    }

    /** Formats the text, and refuses it if the language does. Whether the tasks fit is not asked. */
    ImportResult finish(List<Source> sources) throws ImportException {
        String text = HmsFormatter.format(text(sources));
        for (Diagnostic diagnostic : new Workspace().add("imported.hms", text).sanity()) {
            Finding finding = diagnostic.finding();
            boolean elsewhere = finding.code().equals(Codes.UNKNOWN_PLATFORM);
            if (finding.isError() && !elsewhere) {
                throw sources.get(0)
                        .error(1, "The figures make no valid model. " + finding.message() + " Correct the file.");
            }
        }
        return new ImportResult(text, warnings(sources));
    }

    private String addPlatform(String suggested, List<ClusterDraft> clusters) {
        String name = platformNames.claim(options.text(ImportOption.PLATFORM).orElse(suggested), "P");
        body.append("platform ").append(name).append(" {\n");
        clusters.forEach(cluster -> cluster.write(body));
        body.append("}\n\n");
        return name;
    }

    private static List<Warning> warnings(List<Source> sources) {
        List<Warning> warnings = new ArrayList<>();
        sources.forEach(source -> warnings.addAll(source.warnings()));
        return warnings;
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
