package org.hms.cli.check;

import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hms.cli.console.Json;
import org.hms.cli.console.UserError;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Lines;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.generator.GeneratedFolder;
import org.hms.dsl.table.Stamp;

/** Diagnostics as a SARIF 2.1.0 log, with their quick fixes. */
final class Sarif {
    private static final String SCHEMA =
            "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

    private Sarif() {}

    static Object log(List<Diagnostic> diagnostics) {
        List<String> codes = diagnostics.stream()
                .map(each -> each.finding().code())
                .distinct()
                .sorted()
                .toList();
        Map<String, CodeDescriptions.Description> descriptions = CodeDescriptions.read();
        Object driver = Json.object(
                "name", "hms",
                "version", Stamp.release(),
                "rules",
                        codes.stream()
                                .map(code -> rule(code, Objects.requireNonNull(descriptions.get(code), code)))
                                .toList());
        Object run = Json.object(
                "tool", Json.object("driver", driver),
                "columnKind", "utf16CodeUnits",
                "newlineSequences", List.of("\r\n", "\n", "\r"),
                "results", diagnostics.stream().map(each -> result(each, codes)).toList());
        return Json.object("$schema", SCHEMA, "version", "2.1.0", "runs", List.of(run));
    }

    /** GitHub's code scanning requires all three texts. */
    private static Object rule(String code, CodeDescriptions.Description description) {
        return Json.object(
                "id",
                code,
                "shortDescription",
                message(description.firstSentence()),
                "fullDescription",
                message(description.cause()),
                "help",
                message(description.help()));
    }

    private static Object result(Diagnostic diagnostic, List<String> codes) {
        Finding finding = diagnostic.finding();
        Object file = Json.object("uri", uri(diagnostic.file()));
        Object place = Json.object("artifactLocation", file, "region", region(diagnostic.lines(), finding.region()));
        return Json.object(
                "ruleId", finding.code(),
                "ruleIndex", codes.indexOf(finding.code()),
                "level", diagnostic.severity(),
                "message", message(finding.fullMessage()),
                "locations", List.of(Json.object("physicalLocation", place)),
                "fixes",
                        finding.fixes().stream()
                                .map(fix -> fix(fix, file, diagnostic.lines()))
                                .toList());
    }

    private static Object fix(Fix fix, Object file, Lines lines) {
        Object replacement = Json.object(
                "deletedRegion",
                region(lines, fix.region()),
                "insertedContent",
                Json.object("text", fix.replacement()));
        return Json.object(
                "description", message(fix.label()),
                "artifactChanges",
                        List.of(Json.object("artifactLocation", file, "replacements", List.of(replacement))));
    }

    /** A single brace would start or end a placeholder, and a square bracket a link. */
    private static Object message(String text) {
        return Json.object(
                "text",
                text.replaceAll("[\\[\\]\\\\]", "\\\\$0").replace("{", "{{").replace("}", "}}"));
    }

    private static Object region(Lines lines, Region region) {
        return Json.object(
                "startLine", lines.line(region.offset()),
                "startColumn", lines.column(region.offset()),
                "endLine", lines.line(region.end()),
                "endColumn", lines.column(region.end()));
    }

    /** Relative to the working folder, as review tools want, however the file was reached. */
    private static String uri(String file) {
        try {
            Path here = Path.of("").toRealPath();
            Path given = here.resolve(file);
            Path real = GeneratedFolder.place(given);
            Path path = real.startsWith(here) || !given.normalize().startsWith(here) ? real : given.normalize();
            if (!path.getRoot().equals(here.getRoot())) {
                return path.toUri().toASCIIString();
            }
            String relative = here.relativize(path).toString().replace(File.separatorChar, '/');
            // A colon in a relative URI's first segment would make that a scheme.
            return URLEncoder.encode(relative, StandardCharsets.UTF_8)
                    .replace("+", "%20")
                    .replace("%2F", "/");
        } catch (IOException e) {
            throw UserError.cannotRead(Path.of(file), e);
        }
    }
}
