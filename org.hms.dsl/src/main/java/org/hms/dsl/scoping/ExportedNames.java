package org.hms.dsl.scoping;

import com.google.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.UUID;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.resource.EObjectDescription;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.resource.impl.DefaultResourceDescriptionStrategy;
import org.eclipse.xtext.util.IAcceptor;
import org.hms.dsl.hms.Model;
import org.hms.dsl.hms.Statement;

/** Indexes the declarations of a file. Each carries a digest of its text, so that an edit is a change. */
@Singleton
public class ExportedNames extends DefaultResourceDescriptionStrategy {
    @Override
    public boolean createEObjectDescriptions(EObject element, IAcceptor<IEObjectDescription> acceptor) {
        if (element instanceof Statement declaration && declaration.getName() != null) {
            String text = NodeModelUtils.getTokenText(NodeModelUtils.getNode(declaration));
            String digest = UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8))
                    .toString();
            acceptor.accept(EObjectDescription.create(declaration.getName(), declaration, Map.of("digest", digest)));
        }
        return element instanceof Model;
    }
}
