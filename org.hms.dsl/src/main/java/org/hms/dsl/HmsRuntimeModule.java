package org.hms.dsl;

import org.eclipse.xtext.conversion.IValueConverterService;
import org.eclipse.xtext.formatting2.IFormatter2;
import org.eclipse.xtext.parser.antlr.ISyntaxErrorMessageProvider;
import org.eclipse.xtext.resource.IDefaultResourceDescriptionStrategy;
import org.eclipse.xtext.resource.IResourceDescription;
import org.eclipse.xtext.resource.XtextResource;
import org.hms.dsl.formatting.XtextFormatter;
import org.hms.dsl.scoping.Dependencies;
import org.hms.dsl.scoping.ExportedNames;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.NameConverter;
import org.hms.dsl.syntax.SyntaxErrors;

/** Where HMS departs from Xtext's defaults. */
public class HmsRuntimeModule extends AbstractHmsRuntimeModule {
    @Override
    public Class<? extends XtextResource> bindXtextResource() {
        return HmsResource.class;
    }

    @Override
    public Class<? extends IValueConverterService> bindIValueConverterService() {
        return NameConverter.class;
    }

    public Class<? extends ISyntaxErrorMessageProvider> bindISyntaxErrorMessageProvider() {
        return SyntaxErrors.Locator.class;
    }

    public Class<? extends IDefaultResourceDescriptionStrategy> bindIDefaultResourceDescriptionStrategy() {
        return ExportedNames.class;
    }

    public Class<? extends IResourceDescription.Manager> bindIResourceDescriptionManager() {
        return Dependencies.class;
    }

    public Class<? extends IFormatter2> bindIFormatter2() {
        return XtextFormatter.class;
    }
}
