package org.hms.dsl.scoping;

import com.google.inject.Singleton;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.IDefaultResourceDescriptionStrategy;
import org.eclipse.xtext.resource.IResourceDescription;
import org.eclipse.xtext.resource.impl.DefaultResourceDescription;
import org.eclipse.xtext.resource.impl.DefaultResourceDescriptionManager;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.syntax.HmsResource;

/** Tells incremental builders what a file depends on: its systems' platforms, and the namesakes of its systems. */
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
            for (SystemDecl system : EcoreUtil2.typeSelect(file.declarations(), SystemDecl.class)) {
                Stream.of(system.getName(), References.text(system, HmsPackage.Literals.SYSTEM_DECL__PLATFORM))
                        .filter(name -> name != null && !name.isEmpty())
                        .forEach(name -> names.add(QualifiedName.create(name).toLowerCase()));
            }
        }
        return names;
    }
}
