package org.hms.dsl.syntax;

import java.text.Normalizer;
import org.eclipse.xtext.conversion.IValueConverterService;
import org.eclipse.xtext.nodemodel.INode;
import org.jspecify.annotations.Nullable;

/** Composes accents, so that a name is the same however an editor stored them. All other values stay text. */
public class NameConverter implements IValueConverterService {
    @Override
    public @Nullable Object toValue(@Nullable String text, String rule, @Nullable INode node) {
        return text != null && (rule.endsWith("Name") || rule.endsWith("ID"))
                ? Normalizer.normalize(text, Normalizer.Form.NFC)
                : text;
    }

    @Override
    public String toString(Object value, String rule) {
        return value.toString();
    }
}
