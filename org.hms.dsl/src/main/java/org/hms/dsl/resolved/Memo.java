package org.hms.dsl.resolved;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Statement;

/** Works declarations out once each, and knows which are under way, so that one that needs itself is noticed. */
final class Memo<T> {
    private final Map<Statement, T> known = new HashMap<>();

    /** Each is waiting for the next. */
    private final List<Statement> open = new ArrayList<>();

    T of(Statement declaration, Function<Statement, T> workOut) {
        T result = known.get(declaration);
        if (result == null) {
            open.add(declaration);
            result = workOut.apply(declaration);
            open.remove(open.size() - 1);
            known.put(declaration, result);
        }
        return result;
    }

    Optional<T> ifKnown(Statement declaration) {
        return Optional.ofNullable(known.get(declaration));
    }

    boolean isOpen(Statement declaration) {
        return open.contains(declaration);
    }

    /** How many are under way. */
    int depth() {
        return open.size();
    }

    /** "a -> b -> a", for one that is under way and is needed again. */
    String circle(Statement declaration) {
        return Stream.concat(open.stream().skip(open.indexOf(declaration)), Stream.of(declaration))
                .map(each -> Words.clip(each.getName()))
                .collect(Collectors.joining(" -> "));
    }
}
