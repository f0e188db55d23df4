package org.hms.dsl.ide;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Form;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.Token;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;

/** Proposes what may be written next. It proposes nothing in a number or a new name. */
public final class Completion {
    /** What a proposal is. */
    public enum Kind {
        KEYWORD,
        UNIT,
        CONSTANT,
        PLATFORM,
        SYSTEM,
        CLUSTER,
        TASK,
        RESOURCE,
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

    private static final String CLUSTER =
            "cluster [cpu] {\n\tcores [2]\n\tidle [10] mW\n\tlevel [500] MHz [100] mW\n\tlevel [1000] MHz [400] mW\n}";

    /** The blocks in braces, whose examples in the table of keywords have no bodies. */
    private static final Map<Keyword, String> BODIES = Map.of(
            Keyword.PLATFORM,
            "platform [Board] {\n\t" + CLUSTER.replace("\n", "\n\t") + "\n}",
            Keyword.CLUSTER,
            CLUSTER,
            Keyword.MODES,
            "modes [Product] {\n\tmode [First]\n}",
            Keyword.SYSTEM,
            "system [Name] on [Board] {\n\ttask [control] wcet [1] ms period [10] ms\n}");

    private static final Pattern FIELD = Pattern.compile("\\[([^]]*)]");

    private final Document document;
    private final List<Token> before;
    private final List<Symbol> open;
    private final Region prefix;
    private final List<Proposal> proposals = new ArrayList<>();

    private final Set<String> labels = new HashSet<>();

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
                    || last.kind() == Token.Kind.TEXT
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
        int head = before.size() - 1;
        while (head >= 0
                && before.get(head).begins().isEmpty()
                && !before.get(head).is("}")
                && !before.get(head).is("{")) {
            head--;
        }
        Keyword keyword = head < 0 ? null : before.get(head).begins().orElse(null);
        if (keyword == null) {
            members();
            return;
        }
        if (head == before.size() - 1 && secondWords()) {
            return;
        }
        for (Form.Match match : keyword.form().matches(before, head)) {
            follow(keyword, match);
        }
    }

    private void follow(Keyword keyword, Form.Match match) {
        boolean followed = match.next() == before.size();
        List<Unit> units = followed && before.get(before.size() - 1).kind() == Token.Kind.NUMBER
                ? units(keyword, match)
                : List.of();
        String wanted = followed ? match.wanted() : null;
        if (!units.isEmpty()) {
            units.forEach(unit -> add(
                    Kind.UNIT, unit.symbol(), "A unit of " + unit.dimension().noun() + ".", unit.symbol()));
        } else if (wanted == null || match.isWhole()) {
            if (wanted != null && !Syntax.startsLine(document.text(), prefix.offset())) {
                joint(wanted);
            }
            members();
        } else if (wanted.equals(Form.NUMBER)) {
            others("const").forEach(name -> add(Kind.CONSTANT, name, "A constant.", name));
        } else if (keyword == Keyword.WITHOUT) {
            inherited(Set.of(Block.values()))
                    .forEach(name -> add(Kind.TASK, name, "A member of the system that this one extends.", name));
        } else if (Form.isName(wanted) && !wanted.equals(Form.NAME) && !wanted.equals(Form.TYPE)) {
            references(Block.valueOf(wanted));
        } else {
            joint(wanted);
        }
    }

    /** In a formula or a constant, any unit may stand. */
    private List<Unit> units(Keyword keyword, Form.Match match) {
        boolean any = keyword == Keyword.CONST
                || (keyword != Keyword.RANGE && before.get(before.size() - 2).isOperator());
        return any
                ? List.of(Unit.values())
                : Property.at(keyword, match.numbers() - 1).map(Property::units).orElse(List.of());
    }

    /** The system at the caret, then the one that it extends, and so on. */
    private List<FileText.Declared> lineage() {
        List<FileText.Declared> systems = new ArrayList<>();
        Optional<FileText.Declared> next =
                open.isEmpty() ? Optional.empty() : Optional.of(FileText.Declared.of(open.get(open.size() - 1)));
        while (next.isPresent() && systems.size() <= Limits.NESTING) {
            systems.add(next.get());
            next = next.get().systems().stream()
                    .findFirst()
                    .flatMap(base -> document.declared("system", base).findFirst());
        }
        return systems;
    }

    private Stream<String> inherited(Set<Block> kinds) {
        return lineage().stream()
                .skip(1)
                .flatMap(system -> Arrays.stream(Block.values())
                        .filter(kind -> kinds.contains(kind) && kind != Block.UNRESOLVED)
                        .flatMap(kind -> system.members().getOrDefault(kind, List.of()).stream()));
    }

    /** The declared names of a kind, but for the one that is being declared. */
    private Stream<String> others(String keyword) {
        String own = open.isEmpty() || !open.get(open.size() - 1).keyword().equals(keyword)
                ? ""
                : open.get(open.size() - 1).name();
        return document.texts().stream()
                .flatMap(text -> text.entries(keyword))
                .map(FileText.Declared::name)
                .filter(name -> !name.equals(own));
    }

    /** Proposes a part of a form, if it is one that joins two others. */
    private void joint(String part) {
        if (part.equals(Form.ARROW)) {
            add(Kind.KEYWORD, part, "The next task of a chain, or the mode after a change, follows.", part);
        } else if (Form.isWord(part)) {
            add(
                    Kind.KEYWORD,
                    part,
                    (part.equals("to") ? Keyword.TO : Keyword.of(part, "").orElseThrow()).meaning(),
                    part);
        }
    }

    /** Proposes the second words of the keywords that the last word may start here, and tells if there are any. */
    private boolean secondWords() {
        String first = before.get(before.size() - 1).text();
        List<Keyword> keywords = Symbol.openAfter(before.subList(0, before.size() - 1)).stream()
                .flatMap(symbol -> symbol.block().keywords().stream())
                .filter(keyword -> keyword.phrase().startsWith(first + " "))
                .toList();
        for (Keyword keyword : keywords) {
            String word = keyword.form().words().get(1);
            add(Kind.KEYWORD, word, keyword.meaning(), word);
        }
        return !keywords.isEmpty();
    }

    private void references(Block kind) {
        if (kind == Block.PLATFORM) {
            others("platform").forEach(name -> add(Kind.PLATFORM, name, "A platform.", name));
        } else if (kind == Block.SYSTEM) {
            others("system").forEach(name -> add(Kind.SYSTEM, name, "A system.", name));
        } else if (!open.isEmpty() && open.get(open.size() - 1).block() == Block.PLATFORM) {
            siblings(Set.of(Block.CLUSTER))
                    .flatMap(Symbol::withDescendants)
                    .filter(each -> each.block() == kind)
                    .map(Symbol::name)
                    .distinct()
                    .forEach(name -> add(Kind.CLUSTER, name, "A " + kind.noun() + " of this platform.", name));
        } else if ((kind == Block.CLUSTER || kind == Block.DEVICE) && !open.isEmpty()) {
            String platform = lineage().stream()
                    .flatMap(system -> system.platform().stream())
                    .findFirst()
                    .orElse("");
            document.declared("platform", platform)
                    .flatMap(entry -> entry.members().getOrDefault(kind, List.of()).stream())
                    .distinct()
                    .forEach(name -> add(
                            kind == Block.CLUSTER ? Kind.CLUSTER : Kind.RESOURCE,
                            name,
                            "A " + kind.noun() + " of " + platform + ".",
                            name));
        } else if (kind == Block.RESOURCE) {
            siblings(Set.of(kind)).forEach(each -> add(Kind.RESOURCE, each.name(), "A resource.", each.name()));
            inherited(Set.of(kind)).forEach(name -> add(Kind.RESOURCE, name, "A resource.", name));
        } else {
            siblings(Set.of(Block.TASK, Block.JOB))
                    .filter(each ->
                            each.region().offset() != open.get(0).region().offset())
                    .forEach(each -> add(Kind.TASK, each.name(), each.detail(), each.name()));
            inherited(Set.of(Block.TASK, Block.JOB))
                    .filter(name -> !name.equals(open.get(0).name()))
                    .forEach(name -> add(Kind.TASK, name, "A task of the system that this one extends.", name));
        }
    }

    /** What the system at the caret declares, after the caret too. */
    private Stream<Symbol> siblings(Set<Block> kinds) {
        // A stand-in for the missing name, or the next line's keyword would be taken for it.
        String text = document.text().substring(0, prefix.offset()) + "x "
                + document.text().substring(prefix.end());
        return open.isEmpty()
                ? Stream.empty()
                : whole(open.get(open.size() - 1), text).children().stream()
                        .filter(each -> kinds.contains(each.block()));
    }

    /** A symbol that is open at the caret, with what follows the caret. */
    private static Symbol whole(Symbol open, String text) {
        return Symbol.outline(text).stream()
                .flatMap(Symbol::withDescendants)
                .filter(symbol -> symbol.region().offset() == open.region().offset())
                .findFirst()
                .orElse(open);
    }

    private void members() {
        if (open.isEmpty() || open.get(0).block() == Block.CONST) {
            Block.FILE.keywords().forEach(this::keyword);
            return;
        }
        Block inner = open.get(0).block();
        boolean ends = inner.keywords().isEmpty() || Syntax.startsLine(document.text(), prefix.offset());
        if (!inner.holdsStatements() && ends && open.size() > 1) {
            members(whole(open.get(1), document.text()));
        }
        members(whole(open.get(0), document.text()));
    }

    private void members(Symbol symbol) {
        for (Keyword keyword : symbol.block().keywords()) {
            boolean beingTyped = keyword.form().words().get(0).equals(typed());
            boolean given = symbol.has(keyword) && keyword.repeats() == Keyword.Repeats.NEVER && !beingTyped;
            boolean useless =
                    keyword == Keyword.WITHOUT && symbol.after("extends").isEmpty();
            if (!given && !useless && keyword.alternative().filter(symbol::has).isEmpty()) {
                keyword(keyword);
            }
        }
    }

    private void keyword(Keyword keyword) {
        add(Kind.KEYWORD, keyword.phrase(), keyword.meaning(), keyword.phrase());
        Optional.ofNullable(BODIES.get(keyword)).or(keyword::template).ifPresent(template -> {
            Iterator<Integer> numbers = Stream.iterate(1, number -> number + 1).iterator();
            String text =
                    FIELD.matcher(withNames(keyword, template)).replaceAll(field -> "\\${" + numbers.next() + ":$1}");
            add(Kind.TEMPLATE, keyword.phrase() + " (template)", keyword.meaning(), text);
        });
    }

    /** A template that refers to what the model has. */
    private String withNames(Keyword keyword, String template) {
        if (keyword == Keyword.MODES) {
            return template.replace("First", others("system").findFirst().orElse("First"));
        }
        if (keyword == Keyword.SYSTEM) {
            return template.replace("Board", others("platform").findFirst().orElse("Board"));
        }
        List<Symbol> tasks = keyword == Keyword.CHAIN && !open.isEmpty()
                ? whole(open.get(open.size() - 1), document.text()).children().stream()
                        .filter(each -> each.block() == Block.TASK)
                        .toList()
                : List.of();
        return tasks.isEmpty()
                ? template
                : template.replace(
                        "[first] -> [last]",
                        "[" + tasks.get(0).name() + "] -> ["
                                + tasks.get(tasks.size() - 1).name() + "]");
    }

    private void add(Kind kind, String label, String meaning, String text) {
        if (!label.isEmpty() && labels.add(label) && label.regionMatches(true, 0, typed(), 0, prefix.length())) {
            proposals.add(new Proposal(kind, label, meaning, prefix, text));
        }
    }

    private String typed() {
        return document.text().substring(prefix.offset(), prefix.end());
    }
}
