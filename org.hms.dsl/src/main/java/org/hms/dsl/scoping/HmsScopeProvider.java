package org.hms.dsl.scoping;

import com.google.inject.Inject;
import com.google.inject.Provider;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.scoping.IGlobalScopeProvider;
import org.eclipse.xtext.scoping.IScope;
import org.eclipse.xtext.scoping.IScopeProvider;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.syntax.HmsResource;

/** Tells which files an Xtext builder reads together. The grammar has no cross-references: the resolver links names. */
public class HmsScopeProvider implements IScopeProvider {
    @Inject
    private Provider<IGlobalScopeProvider> globalScopes;

    @Override
    public IScope getScope(EObject context, EReference reference) {
        return IScope.NULLSCOPE;
    }

    /** A file, then the others that the builder's index knows. */
    public List<HmsResource> filesWith(Resource resource) {
        Set<Resource> files = new LinkedHashSet<>(List.of(resource));
        for (IEObjectDescription each : globalScopes
                .get()
                .getScope(resource, HmsPackage.Literals.MODEL__DECLARATIONS, null)
                .getAllElements()) {
            URI uri = each.getEObjectURI().trimFragment();
            if (!uri.equals(EcoreUtil2.getPlatformResourceOrNormalizedURI(resource))) {
                files.add(resource.getResourceSet().getResource(uri, true));
            }
        }
        return files.stream().map(HmsResource.class::cast).toList();
    }
}
