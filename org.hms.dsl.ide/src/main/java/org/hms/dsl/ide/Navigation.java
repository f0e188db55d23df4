package org.hms.dsl.ide;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.ide.Change.Edit;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.resolved.Resolver;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Form;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.Token;

/** Go to definition, find references and rename, across a project's files. */
public final class Navigation {
    /** A name in a document, and the entry that it declares or refers to. */
    record Mention(Region region, Entry target) {}

    /** A name that can be changed, with all its places. */
    public static final class Renaming {
        private final Document document;
        private final Entry target;
        private final List<Place> places;

        private Renaming(Document document, Entry target, List<Place> places) {
            this.document = document;
            this.target = target;
            this.places = places;
        }

        public String name() {
            return target.name();
        }

        /** Why a new name would break the model, if it would. */
        public Optional<String> objection(String name) {
            List<Token> tokens = Token.all("task " + name);
            if (tokens.size() != 2 || !tokens.get(1).equals(new Token(Token.Kind.NAME, name, "task ".length()))) {
                return Optional.of(Words.NAME_RULE);
            }
            if (target.keyword() == Keyword.CONST && Keyword.of(name, "").isPresent()) {
                return Optional.of("A constant cannot be named like a keyword.");
            }
            if (name.getBytes(StandardCharsets.UTF_8).length > Limits.NAME_BYTES) {
                return Optional.of("A name has at most " + Limits.NAME_BYTES + " bytes.");
            }
            return !name.equals(name()) && isTaken(document, target, name)
                    ? Optional.of("The name " + Words.quote(name) + " is taken. Choose another.")
                    : Optional.empty();
        }

        /** The change to a name that meets no objection. */
        public Change to(String name) {
            return new Change(
                    "Rename to " + name,
                    places.stream().map(place -> new Edit(place, name)).toList());
        }
    }

    /** What to tell a user who asks to rename something else. */
    public static final String NO_NAME =
            "Put the caret on the name of something that the model declares, such as a task.";

    private Navigation() {}

    /** The name at an offset, if it is that of something that is declared. */
    public static Optional<Region> nameAt(Document document, int offset) {
        return mentionAt(document, offset).map(Mention::region);
    }

    public static Optional<Place> definition(Document document, int offset) {
        return mentionAt(document, offset).map(mention -> declaration(document, mention.target()));
    }

    /** The declaration of the name at an offset, then its uses. */
    public static List<Place> references(Document document, int offset) {
        return mentionAt(document, offset)
                .map(mention -> places(document, mention.target()))
                .orElse(List.of());
    }

    static List<Place> places(Document document, Entry target) {
        Place declaration = declaration(document, target);
        List<Place> places = new ArrayList<>(List.of(declaration));

        for (FileText text : document.texts()) {
            if (text.mentions(target.name())) {
                Document other = document.view(text);
                mentions(other)
                        .filter(use -> declaration(other, use.target()).equals(declaration))
                        .map(use -> new Place(text.file, use.region()))
                        .filter(place -> !place.equals(declaration))
                        .sorted(Comparator.comparingInt(place -> place.region().offset()))
                        .forEach(places::add);
            }
        }
        return places;
    }

    public static Optional<Renaming> renaming(Document document, int offset) {
        return mentionAt(document, offset)
                .map(mention -> new Renaming(document, mention.target(), references(document, offset)));
    }

    private static boolean isTaken(Document document, Entry target, String name) {
        if (target.parent().isEmpty()) {
            return document.other(declaration(document, target).file())
                    .orElseThrow()
                    .isTaken(target.keyword().phrase(), name);
        }
        // The name must also be free in each system that has the member from another.
        Place declaration = declaration(document, target);
        return document.texts().stream()
                        .filter(text -> text.mentions(name))
                        .map(document::view)
                        .anyMatch(other -> Stream.of(Keyword.PLATFORM, Keyword.SYSTEM)
                                .flatMap(kind -> other.source().declarations(kind).stream())
                                .flatMap(Entry::withDescendants)
                                .filter(entry -> entry.name().equals(target.name())
                                        && declaration(other, entry).equals(declaration))
                                .anyMatch(entry -> hasSibling(entry, name)))
                || hasSibling(target, name);
    }

    private static boolean hasSibling(Entry member, String name) {
        Entry owner = member.parent().orElseThrow();
        boolean isRoutine = member.block().isTask() || member.block() == Block.INTERRUPT;
        return (isRoutine ? Resolver.candidates(owner, Block.TASK) : owner.all(member.block()))
                .stream().anyMatch(sibling -> sibling.name().equals(name));
    }

    /** The name at an offset, or the one that ends there. */
    static Optional<Mention> mentionAt(Document document, int offset) {
        return mentions(document)
                .filter(mention ->
                        mention.region().contains(offset) || mention.region().end() == offset)
                .findFirst();
    }

    /** Each name in a document that declares something, or refers to something that is known. */
    private static Stream<Mention> mentions(Document document) {
        return document.entries()
                .flatMap(entry -> Stream.concat(
                        entry.name().isEmpty()
                                        || !entry.keyword().form().parts().contains(Form.NAME)
                                ? Stream.empty()
                                : Stream.of(new Mention(entry.origin().name(), entry)),
                        references(entry)
                                .flatMap(reference ->
                                        reference
                                                .target()
                                                .map(target -> new Mention(reference.region(), target))
                                                .stream())));
    }

    private static Stream<Reference> references(Entry entry) {
        return Stream.of(
                        entry.base().stream(),
                        entry.references().stream(),
                        entry.values().stream().flatMap(value -> value.constants().stream()))
                .flatMap(each -> each)
                .filter(reference -> !reference.origin().isInherited());
    }

    private static Place declaration(Document document, Entry target) {
        return document.place(target.declaration(), target.declaration().name());
    }
}
