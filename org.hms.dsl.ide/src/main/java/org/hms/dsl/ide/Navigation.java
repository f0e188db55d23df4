package org.hms.dsl.ide;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.ide.Change.Edit;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.Token;

/** Go to definition, find references and rename, across a project's files. */
public final class Navigation {
    /** A name in a document, and the element that it declares or refers to. */
    record Mention(Region region, EObject target) {}

    /** A name that can be changed, with all its places. */
    public static final class Renaming {
        private final Document document;
        private final EObject target;
        private final List<Place> places;

        private Renaming(Document document, EObject target, List<Place> places) {
            this.document = document;
            this.target = target;
            this.places = places;
        }

        public String name() {
            return String.valueOf(References.name(target));
        }

        /** Why a new name would break the model, if it would. */
        public Optional<String> objection(String name) {
            List<Token> tokens = Token.all("task " + name);
            if (tokens.size() != 2 || !tokens.get(1).equals(new Token(Token.Kind.NAME, name, "task ".length()))) {
                return Optional.of(Words.NAME_RULE);
            }
            if (name.getBytes(StandardCharsets.UTF_8).length > Limits.NAME_BYTES) {
                return Optional.of("A name has at most " + Limits.NAME_BYTES + " bytes.");
            }
            return !name.equals(name()) && isTaken(document, target, places, name)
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
        Optional<Mention> mention = mentionAt(document, offset);
        if (mention.isEmpty()) {
            return List.of();
        }
        EObject target = mention.get().target();
        Place declaration = declaration(document, target);
        List<Place> places = new ArrayList<>(List.of(declaration));
        String platform = References.name(target.eContainer() instanceof PlatformDecl owner ? owner : target);
        for (FileText text : document.texts()) {
            if (text.file.equals(declaration.file())
                    || text.entries("system").anyMatch(system -> system.parts().contains(platform))) {
                Document other = document.view(text);
                other.source()
                        .resource()
                        .getAllContents()
                        .forEachRemaining(element -> reference(element)
                                .filter(use -> declaration(other, use.target()).equals(declaration))
                                .ifPresent(use -> places.add(new Place(text.file, use.region()))));
            }
        }
        return places;
    }

    public static Optional<Renaming> renaming(Document document, int offset) {
        return mentionAt(document, offset)
                .map(mention -> new Renaming(document, mention.target(), references(document, offset)));
    }

    private static boolean isTaken(Document document, EObject target, List<Place> places, String name) {
        if (target instanceof PlatformDecl || target instanceof SystemDecl) {
            String keyword = target instanceof PlatformDecl ? "platform" : "system";
            return places.stream()
                    .flatMap(place -> document.other(place.file()).stream())
                    .anyMatch(other -> !other.declaring(keyword, name).isEmpty());
        }
        return target.eContainer().eContents().stream()
                .anyMatch(sibling -> sibling.eClass() == target.eClass() && name.equals(References.name(sibling)));
    }

    static Optional<Mention> mentionAt(Document document, int offset) {
        return document.wordAt(offset).flatMap(word -> {
            EObject element = NodeModelUtils.findActualSemanticObjectFor(word);
            Region region = new Region(word.getOffset(), word.getLength());
            if (element != null
                    && References.name(element) != null
                    && Region.ofName(element).equals(region)) {
                return Optional.of(new Mention(region, element));
            }
            return Optional.ofNullable(element)
                    .flatMap(Navigation::reference)
                    .filter(use -> use.region().equals(region));
        });
    }

    private static Optional<Mention> reference(EObject element) {
        return References.target(element)
                .map(target -> new Mention(
                        Region.of(element, References.feature(element).orElseThrow()), target));
    }

    private static Place declaration(Document document, EObject target) {
        return document.place(target, Region.ofName(target));
    }
}
