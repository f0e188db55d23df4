package org.hms.dsl.ide;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.hms.LevelDecl;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Token;
import org.hms.dsl.units.Values;
import org.hms.dsl.validation.Sanity;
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
                .or(() -> document.wordAt(offset).map(NodeModelUtils::findActualSemanticObjectFor))
                .flatMap(element -> describe(element, region, monitor));
        if (keyword.isPresent() && figures.isPresent()) {
            List<String> lines = new ArrayList<>(figures.get().lines());
            lines.addAll(keyword.get().lines());
            return Optional.of(new Hover(region, figures.get().title(), lines));
        }
        return figures.or(() -> keyword);
    }

    private static Optional<Hover> describe(EObject element, Region region, Monitor monitor) {
        EObject subject = element;
        while (subject != null && References.name(subject) == null && !(subject instanceof LevelDecl)) {
            subject = subject.eContainer();
        }
        EObject named = subject;
        SystemDecl system = EcoreUtil2.getContainerOfType(element, SystemDecl.class);
        if (named == null) {
            return Optional.empty();
        }
        if (system != null) {
            return Sanity.lowered(system)
                    .map(lowered -> new Hover(region, title(named), SystemFacts.of(named, lowered, monitor)));
        }
        return Sanity.lowered(EcoreUtil2.getContainerOfType(named, PlatformDecl.class))
                .map(platform -> new Hover(region, title(named), PlatformFacts.of(named, platform)));
    }

    private static String title(EObject element) {
        if (element instanceof LevelDecl level) {
            return "level "
                    + PlatformFacts.hertz(Values.of(level.getFrequency()).orElseThrow()) + " of "
                    + References.name(level.eContainer());
        }
        return Keyword.of(element).orElseThrow().phrase() + " " + References.name(element);
    }
}
