package org.hms.dsl.ide;

import com.google.common.base.Suppliers;
import java.text.Normalizer;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.Token;

/** One version of a file, which knows what it declares without being parsed. */
final class FileText {
    /**
     * A platform, a system, a modes block or a constant.
     *
     * @param systems the one that it extends, or its modes
     * @param members the names of what it declares, by kind
     */
    record Declared(
            String keyword,
            String name,
            Optional<String> platform,
            List<String> systems,
            Map<Block, List<String>> members) {
        static Declared of(Symbol symbol) {
            return new Declared(
                    symbol.keyword(),
                    symbol.name(),
                    symbol.after("on"),
                    symbol.allAfter(symbol.block() == Block.MODES ? "mode" : "extends")
                            .toList(),
                    symbol.children().stream()
                            .collect(Collectors.groupingBy(
                                    Symbol::block, Collectors.mapping(Symbol::name, Collectors.toList()))));
        }
    }

    /**
     * @param names all that it declares or refers to, but for constants
     * @param constants the words that are no units, and so may be uses of constants
     */
    private record Index(List<Declared> declared, Set<String> names, Set<String> constants) {}

    final String file;
    final String text;
    private final Supplier<Index> index = Suppliers.memoize(this::read);

    /** Other folders that hold a link to it. */
    final Set<String> links;

    FileText(String file, String text, Set<String> links) {
        this.links = Set.copyOf(links);
        this.file = file;
        this.text = text;
    }

    String folder() {
        return file.substring(0, file.lastIndexOf('/') + 1);
    }

    boolean sharesFolderWith(FileText other) {
        return folder().equals(other.folder())
                || links.contains(other.folder())
                || other.links.contains(folder())
                || !Collections.disjoint(links, other.links);
    }

    Stream<Declared> entries(String keyword) {
        return index.get().declared().stream().filter(entry -> entry.keyword().equals(keyword));
    }

    /** The names that output files get. */
    Stream<String> withOutputs() {
        return Stream.of("system", "modes").flatMap(this::entries).map(Declared::name);
    }

    boolean declares(String keyword, String name) {
        return index.get().names().contains(name)
                && entries(keyword).anyMatch(entry -> entry.name().equals(name));
    }

    Set<String> constantsUsed() {
        return index.get().constants();
    }

    boolean mentions(String name) {
        return index.get().names().contains(name) || constantsUsed().contains(name);
    }

    private Index read() {
        List<Token> tokens = text.length() > Limits.FILE_BYTES
                ? List.of()
                : Token.all(Normalizer.normalize(text, Normalizer.Form.NFC));
        Set<String> names = new HashSet<>();
        Set<String> constants = new LinkedHashSet<>();
        for (int i = 1; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.kind() == Token.Kind.NAME) {
                names.add(token.text());
            } else if (token.kind() == Token.Kind.WORD && tokens.get(i - 1).kind() != Token.Kind.NUMBER) {
                constants.add(token.text());
            }
        }
        return new Index(Symbol.outline(tokens).stream().map(Declared::of).toList(), names, constants);
    }
}
