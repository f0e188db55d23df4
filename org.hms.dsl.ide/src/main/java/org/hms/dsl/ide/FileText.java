package org.hms.dsl.ide;

import com.google.common.base.Suppliers;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Limits;

/** One version of a file, which knows what it declares without being parsed. */
final class FileText {
    /** A platform or a system.
     *
     * @param uses the names of other declarations that it refers to
     * @param members the names of what it declares, by kind
     */
    record Declared(String keyword, String name, List<String> uses, Map<Block, List<String>> members) {}

    final String file;
    final String text;
    private final Supplier<List<Declared>> entries = Suppliers.memoize(this::index);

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
        return entries.get().stream().filter(entry -> entry.keyword().equals(keyword));
    }

    boolean declares(String keyword, String name) {
        return entries(keyword).anyMatch(entry -> entry.name().equals(name));
    }

    private List<Declared> index() {
        if (text.length() > Limits.FILE_BYTES) {
            return List.of();
        }
        return Symbol.outline(text).stream()
                .map(symbol -> new Declared(
                        symbol.keyword(),
                        symbol.name(),
                        symbol.after("on").stream().toList(),
                        symbol.children().stream()
                                .collect(Collectors.groupingBy(
                                        Symbol::block, Collectors.mapping(Symbol::name, Collectors.toList())))))
                .toList();
    }
}
