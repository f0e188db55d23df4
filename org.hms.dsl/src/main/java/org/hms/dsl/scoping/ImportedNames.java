package org.hms.dsl.scoping;

import com.google.inject.Singleton;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.IDefaultResourceDescriptionStrategy;
import org.eclipse.xtext.resource.IResourceDescription;
import org.eclipse.xtext.resource.impl.DefaultResourceDescription;
import org.eclipse.xtext.resource.impl.DefaultResourceDescriptionManager;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.hms.Target;
import org.hms.dsl.syntax.HmsResource;

/** Tells incremental builders what a file depends on: its systems' platforms, and the namesakes of its declarations. */
@Singleton
public class ImportedNames extends DefaultResourceDescriptionManager {
    @Override
    protected IResourceDescription internalGetResourceDescription(
            Resource resource, IDefaultResourceDescriptionStrategy strategy) {
        return new DefaultResourceDescription(resource, strategy, getCache()) {
            @Override
            public Iterable<QualifiedName> getImportedNames() {
                return namesUsedBy(resource);
            }
        };
    }

    private static Set<QualifiedName> namesUsedBy(Resource resource) {
        Set<QualifiedName> names = new TreeSet<>();
        if (resource instanceof HmsResource file) {
            for (Statement declaration : file.declarations()) {
                Stream.concat(
                                Stream.of(declaration.getName()),
                                declaration.getTargets().stream().map(Target::getName))
                        .filter(name -> name != null && !name.isEmpty())
                        .forEach(name -> names.add(QualifiedName.create(name).toLowerCase()));
            }
        }
        return names;
    }
}
