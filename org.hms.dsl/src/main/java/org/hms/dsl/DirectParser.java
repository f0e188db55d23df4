package org.hms.dsl;

import java.util.List;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.xtext.XtextPackage;
import org.eclipse.xtext.nodemodel.impl.NodeModelBuilder;
import org.eclipse.xtext.parser.DefaultEcoreElementFactory;
import org.eclipse.xtext.parser.antlr.AntlrTokenDefProvider;
import org.eclipse.xtext.parser.antlr.AntlrTokenToStringConverter;
import org.eclipse.xtext.parser.antlr.IUnorderedGroupHelper;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.eclipse.xtext.resource.impl.BinaryGrammarResourceFactoryImpl;
import org.eclipse.xtext.service.GrammarProvider;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.parser.antlr.HmsAntlrTokenFileProvider;
import org.hms.dsl.parser.antlr.HmsParser;
import org.hms.dsl.parser.antlr.internal.InternalHmsLexer;
import org.hms.dsl.services.HmsGrammarAccess;
import org.hms.dsl.syntax.NameConverter;
import org.hms.dsl.syntax.SyntaxErrors;

/**
 * The generated parser, wired by hand as {@link HmsRuntimeModule} would wire it. Making Xtext's injector takes longer
 * than most commands do otherwise, and a {@link Workspace} needs nothing else from it. Thread-safe.
 */
final class DirectParser extends HmsParser {
    static final DirectParser INSTANCE = new DirectParser();

    private DirectParser() {
        GrammarProvider grammar = new GrammarProvider("org.hms.dsl.Hms", DirectParser::grammarResources);
        grammar.setClassLoader(DirectParser.class.getClassLoader());
        setGrammarAccess(new HmsGrammarAccess(grammar));
        AntlrTokenDefProvider tokens = new AntlrTokenDefProvider();
        tokens.setAntlrTokenFileProvider(new HmsAntlrTokenFileProvider());
        setTokenDefProvider(tokens);
        setLexerProvider(InternalHmsLexer::new);
        AntlrTokenToStringConverter texts = new AntlrTokenToStringConverter();
        DefaultEcoreElementFactory elements = new DefaultEcoreElementFactory() {
            @Override
            protected Object getTokenAsStringIfPossible(Object token) {
                return texts.getTokenAsStringIfPossible(token);
            }
        };
        elements.setConverterService(new NameConverter());
        setElementFactory(elements);
        setSyntaxErrorProvider(new SyntaxErrors.Locator());
        setUnorderedGroupHelper(IUnorderedGroupHelper.Null::new);
    }

    private static XtextResourceSet grammarResources() {
        XtextResourceSet resources = new XtextResourceSet();
        resources
                .getResourceFactoryRegistry()
                .getExtensionToFactoryMap()
                .put("xtextbin", new BinaryGrammarResourceFactoryImpl());
        for (EPackage used : List.of(XtextPackage.eINSTANCE, HmsPackage.eINSTANCE)) {
            resources.getPackageRegistry().put(used.getNsURI(), used);
        }
        return resources;
    }

    @Override
    protected NodeModelBuilder createNodeModelBuilder() {
        return new NodeModelBuilder();
    }
}
