package org.hms.dsl.ide;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.dsl.Source;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Value;
import org.hms.dsl.syntax.Form;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Token;
import org.hms.scheduler.model.Monitor;

/** What an editor shows for the word under the pointer: a title and lines of plain text. */
public record Hover(Region region, String title, List<String> lines) {

    /** The keywords whose hover also describes what they start. */
    private static final Set<Keyword> WITH_FIGURES =
            EnumSet.of(Keyword.LEVEL, Keyword.CORE_SLEEP, Keyword.CLUSTER_SLEEP, Keyword.CHAIN, Keyword.WCET);

    public Hover {
        lines = List.copyOf(lines);
    }

    /** The hover at an offset. It may take seconds for a task of a large system, so call it off the UI thread. */
    public static Optional<Hover> at(Document document, int offset, Monitor monitor) {
        Optional<Token> found = Token.all(document.text()).stream()
                .filter(token -> token.offset() <= offset && offset < token.end() && !Syntax.isComment(token))
                .findFirst();
        if (found.isEmpty()) {
            return Optional.empty();
        }
        Token token = found.get();
        Region region = Syntax.region(token);
        Optional<Hover> keyword = Optional.ofNullable(token.keyword())
                .map(row -> new Hover(region, row.phrase(), List.of(row.meaning())));
        if (keyword.isPresent() && !WITH_FIGURES.contains(token.keyword())) {
            return keyword;
        }
        Optional<Hover> figures = Navigation.mentionAt(document, offset)
                .map(Navigation.Mention::target)
                .or(() -> document.entries()
                        .filter(entry ->
                                isDescribed(entry) && entry.origin().whole().contains(offset))
                        .reduce((outer, inner) -> inner))
                .flatMap(entry -> describe(document, entry, region, monitor))
                .map(hover -> withFormula(hover, document, offset));
        if (keyword.isPresent() && figures.isPresent()) {
            List<String> lines = new ArrayList<>(figures.get().lines());
            lines.addAll(keyword.get().lines());
            return Optional.of(new Hover(region, figures.get().title(), lines));
        }
        return figures.or(() -> keyword);
    }

    /** Within a formula, its result comes first. */
    private static Hover withFormula(Hover hover, Document document, int offset) {
        Stream<String> formula = document.entries()
                .filter(entry -> entry.keyword() != Keyword.CONST)
                .flatMap(entry -> entry.values().stream())
                .filter(value -> value.form() == Value.Form.FORMULA
                        && value.amount().isPresent()
                        && value.region().contains(offset))
                .map(Provenance::of);
        return new Hover(
                hover.region(),
                hover.title(),
                Stream.concat(formula, hover.lines().stream()).distinct().toList());
    }

    private static boolean isDescribed(Entry entry) {
        return entry.keyword() == Keyword.LEVEL
                || entry.keyword().form().parts().contains(Form.NAME);
    }

    private static Optional<Hover> describe(Document document, Entry entry, Region region, Monitor monitor) {
        Source source = document.source();
        if (entry.keyword() == Keyword.CONST) {
            return entry.amount(0).map(amount -> new Hover(region, title(entry), Provenance.ofConstant(entry)));
        }
        if (entry.keyword() == Keyword.MODES) {
            return source.modes().stream()
                    .filter(checked -> checked.declaration() == entry)
                    .findFirst()
                    .map(checked -> new Hover(region, title(entry), SystemFacts.of(checked.modes())));
        }
        Optional<List<String>> lines = entry.root().keyword() == Keyword.SYSTEM
                ? source.system(entry.root()).map(system -> SystemFacts.of(document, entry, system, monitor))
                : source.platform(entry.root()).map(platform -> PlatformFacts.of(entry, platform));
        return lines.map(facts -> new Hover(
                region,
                title(entry),
                Stream.concat(facts.stream(), Provenance.ofMembers(entry)).toList()));
    }

    private static String title(Entry entry) {
        return entry.keyword() == Keyword.LEVEL
                ? "level " + PlatformFacts.hertz(entry.amount(0).orElseThrow()) + " of "
                        + entry.parent().orElseThrow().name()
                : entry.keyword().phrase() + " " + entry.name();
    }
}
