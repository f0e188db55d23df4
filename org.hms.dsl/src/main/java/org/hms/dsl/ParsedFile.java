package org.hms.dsl;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.parser.IParseResult;
import org.hms.dsl.syntax.HmsResource;
import org.jspecify.annotations.Nullable;

/** A resource that is parsed once, without an injector. */
final class ParsedFile extends HmsResource {
    private @Nullable IParseResult result;

    ParsedFile(URI uri) {
        setURI(uri);
    }

    @Override
    protected void doLoad(InputStream in, Map<?, ?> options) throws IOException {
        IParseResult parsed = DirectParser.INSTANCE.parse(createReader(in));
        result = parsed;
        if (parsed.getRootASTElement() != null) {
            getContents().add(parsed.getRootASTElement());
        }
        addSyntaxErrors();
    }

    @Override
    public IParseResult getParseResult() {
        return Objects.requireNonNull(result, "The file is not loaded");
    }
}
