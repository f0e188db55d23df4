package org.hms.dsl.ide;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.syntax.Keywords;
import org.hms.dsl.syntax.Token;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;

/** Proposes what may be written next. It proposes nothing where a number or a new name is due, or being typed. */
public final class Completion {
    /** What a proposal is. */
    public enum Kind {
        KEYWORD,
        UNIT,
        PLATFORM,
        CLUSTER,
        TEMPLATE
    }

    /**
     * One thing that may be written.
     *
     * @param text what replaces the region; a template's has fields such as <code>${1:name}</code>, and a tab for each
     *     step of indentation
     */
    public record Proposal(Kind kind, String label, String meaning, Region replaces, String text) {
        /** The text with each field's default in place of the field. */
        public String plainText() {
            return text.replaceAll("\\$\\{\\d+:([^}]*)}", "$1");
        }
    }

    private static final String CLUSTER = "cluster ${2:cpu} {\n\tcores ${3:2}\n\tidle ${4:10} mW\n"
            + "\tlevel ${5:500} MHz ${6:100} mW\n\tlevel ${7:1000} MHz ${8:400} mW\n}";
    private static final Map<String, String> TEMPLATES = Map.of(
            "platform", "platform ${1:Board} {\n\t" + CLUSTER.replace("\n", "\n\t") + "\n}",
            "cluster", CLUSTER,
            "level", "level ${1:800} MHz ${2:300} mW",
            "range", "range ${1:200} MHz to ${2:1000} MHz power ${3:400} mW * speed ^ ${4:2.5} + ${5:30} mW",
            "system", "system ${1:Name} on ${2:Board} {\n\ttask ${3:control} wcet ${4:1} ms period ${5:10} ms\n}",
            "task", "task ${1:name} wcet ${2:1} ms period ${3:10} ms",
            "job", "job ${1:name} wcet ${2:1} ms arrival ${3:0} ms deadline ${4:10} ms",
            "sporadic", "sporadic ${1:name} wcet ${2:1} ms gap ${3:20} ms deadline ${4:10} ms");
    private static final Map<String, String> ALTERNATIVES = Map.of(
            "wcet", "cycles", "cycles", "wcet", "period", "rate", "rate", "period", "level", "range", "range", "level");
    private static final Map<String, String> PHRASES = Map.of("clock", "clock shared", "only", "only on");
    private static final List<String> REPEATABLE = List.of("level", "takes");

    private final Document document;
    private final List<Token> before;
    private final List<Symbol> open;
    private final Region prefix;
    private final List<Proposal> proposals = new ArrayList<>();

    private Completion(Document document, List<Token> before, Region prefix) {
        this.document = document;
        this.before = before;
        this.prefix = prefix;
        open = Symbol.openAfter(before);
    }

    /** The proposals for the caret at an offset, the likeliest first. */
    public static List<Proposal> at(Document document, int offset) {
        List<Token> tokens = new ArrayList<>(Token.all(document.text().substring(0, offset)));
        Region prefix = new Region(offset, 0);
        if (!tokens.isEmpty() && tokens.get(tokens.size() - 1).end() == offset) {
            Token last = tokens.get(tokens.size() - 1);
            boolean finishedUnit = last.kind() == Token.Kind.WORD
                    && Unit.of(last.text()).isPresent()
                    && tokens.size() > 1
                    && tokens.get(tokens.size() - 2).kind() == Token.Kind.NUMBER;
            if (last.kind() == Token.Kind.NUMBER
                    || last.kind() == Token.Kind.OTHER
                    || Syntax.isComment(last)
                    || finishedUnit) {
                return List.of();
            }
            if (last.kind() != Token.Kind.SYMBOL) {
                prefix = Syntax.region(tokens.remove(tokens.size() - 1));
            }
        }
        tokens.removeIf(Syntax::isComment);
        Completion completion = new Completion(document, tokens, prefix);
        completion.propose();
        return completion.proposals;
    }

    private void propose() {
        int keywordAt = before.size() - 1;
        while (keywordAt >= 0
                && before.get(keywordAt).kind() != Token.Kind.KEYWORD
                && !before.get(keywordAt).is("}")) {
            keywordAt--;
        }
        if (keywordAt < 0 || before.get(before.size() - 1).is("{")) {
            members();
            return;
        }
        String keyword = before.get(keywordAt).text();
        List<Token> after = before.subList(keywordAt + 1, before.size());
        int numbers = (int) after.stream()
                .filter(token -> token.kind() == Token.Kind.NUMBER)
                .count();
        Dimension dimension = dimension(keyword, numbers);
        if (!after.isEmpty() && after.get(after.size() - 1).kind() == Token.Kind.NUMBER && dimension.hasUnits()) {
            dimension
                    .units()
                    .forEach(unit ->
                            add(Kind.UNIT, unit.symbol(), "A unit of " + dimension.noun() + ".", unit.symbol()));
        } else if (after.isEmpty()) {
            switch (keyword) {
                case "on" -> references();
                case "only" -> keyword("on");
                case "clock" -> keyword("shared");
                case "}", "shared" -> members();
                default -> {}
            }
        } else {
            switch (keyword) {
                case "system", "takes" -> keyword("on");
                case "range" -> keyword("to");
                case "to" -> keyword("power");
                case "power" -> keyword(after.get(after.size() - 1).is("*") ? "speed" : "");
                default -> {
                    boolean numberDue = (keyword.equals("level") && numbers < 2)
                            || after.get(after.size() - 1).kind() == Token.Kind.SYMBOL;
                    if (!numberDue
                            && (open.isEmpty()
                                    || open.get(0).isTask()
                                    || open.get(0).has("{"))) {
                        members();
                    }
                }
            }
        }
    }

    /** What the last of so many numbers after a keyword measures. */
    private static Dimension dimension(String keyword, int numbers) {
        return switch (keyword) {
            case "level" -> numbers == 1 ? Dimension.FREQUENCY : numbers == 2 ? Dimension.POWER : Dimension.VOLTAGE;
            case "to" -> Dimension.FREQUENCY;
            case "power" -> Dimension.POWER;
            case "speed" -> numbers == 1 ? Dimension.FACTOR : Dimension.POWER;
            default -> Property.byKeyword(keyword).map(Property::dimension).orElse(Dimension.FACTOR);
        };
    }

    private void references() {
        if (!open.isEmpty() && open.get(0).isTask()) {
            String platform = open.get(open.size() - 1).after("on").orElse("");
            document.declaring("platform", platform).stream()
                    .flatMap(text -> text.entries("platform"))
                    .filter(entry -> entry.name().equals(platform))
                    .flatMap(entry -> entry.parts().stream())
                    .distinct()
                    .forEach(cluster -> add(Kind.CLUSTER, cluster, "A cluster of " + platform + ".", cluster));
        } else {
            platforms().forEach(name -> add(Kind.PLATFORM, name, "A platform.", name));
        }
    }

    private Stream<String> platforms() {
        return document.texts().stream()
                .flatMap(text -> text.entries("platform"))
                .map(FileText.Entry::name)
                .distinct();
    }

    private void members() {
        if (open.isEmpty()) {
            Keywords.FILE.forEach(this::keyword);
            return;
        }
        Symbol inner = open.get(0);
        // What is set after the caret counts too.
        List<Symbol> whole = Symbol.outline(document.text()).stream()
                .flatMap(symbol -> Stream.concat(Stream.of(symbol), symbol.children().stream()))
                .toList();
        if (inner.isTask() && Syntax.startsLine(document.text(), prefix.offset()) && open.size() > 1) {
            members(open.get(1), whole);
        }
        members(inner, whole);
    }

    private void members(Symbol open, List<Symbol> whole) {
        Symbol symbol = whole.stream()
                .filter(s -> s.region().offset() == open.region().offset())
                .findFirst()
                .orElse(open);
        for (String keyword : Keywords.inside(symbol.keyword())) {
            boolean beingTyped = keyword.equals(typed());
            boolean given = symbol.has(keyword) && !REPEATABLE.contains(keyword) && !beingTyped;
            if (!given && !symbol.has(ALTERNATIVES.getOrDefault(keyword, ""))) {
                keyword(keyword);
            }
        }
    }

    private void keyword(String keyword) {
        String phrase = PHRASES.getOrDefault(keyword, keyword);
        add(Kind.KEYWORD, phrase, Glossary.meaning(keyword), phrase);
        Optional.ofNullable(TEMPLATES.get(keyword)).ifPresent(template -> {
            String text = keyword.equals("system")
                    ? template.replace("Board", platforms().findFirst().orElse("Board"))
                    : template;
            add(Kind.TEMPLATE, keyword + " (template)", Glossary.meaning(keyword), text);
        });
    }

    private void add(Kind kind, String label, String meaning, String text) {
        if (!label.isEmpty() && label.regionMatches(true, 0, typed(), 0, prefix.length())) {
            proposals.add(new Proposal(kind, label, meaning, prefix, text));
        }
    }

    private String typed() {
        return document.text().substring(prefix.offset(), prefix.end());
    }
}
