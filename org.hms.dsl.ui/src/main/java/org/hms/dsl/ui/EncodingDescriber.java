package org.hms.dsl.ui;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.eclipse.core.runtime.QualifiedName;
import org.eclipse.core.runtime.content.IContentDescription;
import org.eclipse.core.runtime.content.ITextContentDescriber;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.SourceText;
import org.jspecify.annotations.Nullable;

/** Makes Eclipse read a model in the encoding in which the command line reads it. */
public final class EncodingDescriber implements ITextContentDescriber {
    @Override
    public int describe(InputStream contents, @Nullable IContentDescription description) throws IOException {
        Optional<SourceText> read =
                description == null ? Optional.empty() : SourceText.read(contents, Limits.FILE_BYTES);
        if (description != null && read.isPresent()) {
            SourceText source = read.get();
            boolean wide = source.charset().name().startsWith("UTF-16");
            if (source.byteOrderMark() && (wide || source.charset().equals(StandardCharsets.UTF_8))) {
                byte[] order = source.charset().equals(StandardCharsets.UTF_16LE)
                        ? IContentDescription.BOM_UTF_16LE
                        : IContentDescription.BOM_UTF_16BE;
                description.setProperty(
                        IContentDescription.BYTE_ORDER_MARK, wide ? order : IContentDescription.BOM_UTF_8);
            } else {
                description.setProperty(
                        IContentDescription.CHARSET, source.charset().name());
            }
        }
        return VALID;
    }

    @Override
    public int describe(Reader contents, @Nullable IContentDescription description) {
        return VALID;
    }

    @Override
    public QualifiedName[] getSupportedOptions() {
        return new QualifiedName[] {IContentDescription.CHARSET, IContentDescription.BYTE_ORDER_MARK};
    }
}
