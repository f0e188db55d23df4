package org.hms.dsl.scoping;

import com.google.inject.Inject;
import com.google.inject.Provider;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.resource.EObjectDescription;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.scoping.IGlobalScopeProvider;
import org.eclipse.xtext.scoping.IScope;
import org.eclipse.xtext.scoping.IScopeProvider;
import org.eclipse.xtext.scoping.impl.AbstractScope;
import org.eclipse.xtext.scoping.impl.MapBasedScope;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Model;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.SystemDecl;

/**
 * A system sees the platforms of its own file, then those of the other files; a name that two other files declare
 * refers to neither. A task or chain sees the clusters of its system's platform, and its system's tasks and resources.
 */
public class HmsScopeProvider implements IScopeProvider {
    @Inject
    private Provider<IGlobalScopeProvider> globalScopes;

    @Override
    public IScope getScope(EObject context, EReference reference) {
        if (reference.getEReferenceType() == HmsPackage.Literals.PLATFORM_DECL) {
            Model model = EcoreUtil2.getContainerOfType(context, Model.class);
            List<PlatformDecl> own = EcoreUtil2.typeSelect(model.getDeclarations(), PlatformDecl.class);
            return scope(own, new PlatformsElsewhere(context.eResource()));
        }
        SystemDecl system = EcoreUtil2.getContainerOfType(context, SystemDecl.class);
        return system == null ? IScope.NULLSCOPE : scope(References.candidates(system, reference), IScope.NULLSCOPE);
    }

    private static IScope scope(List<? extends EObject> elements, IScope outer) {
        List<IEObjectDescription> named = new ArrayList<>();
        for (EObject element : elements) {
            String name = References.name(element);
            if (name != null) {
                named.add(EObjectDescription.create(name, element));
            }
        }
        return MapBasedScope.createScope(outer, named);
    }

    /** The platforms and systems that the other files declare. */
    public List<IEObjectDescription> declaredElsewhere(Resource resource) {
        Map<Object, IEObjectDescription> found = new LinkedHashMap<>();
        globalScopes
                .get()
                .getScope(resource, HmsPackage.Literals.MODEL__DECLARATIONS, null)
                .getAllElements()
                .forEach(each -> found.putIfAbsent(each.getEObjectURI(), each));
        return found.values().stream()
                .filter(each -> !each.getEObjectURI()
                        .trimFragment()
                        .equals(EcoreUtil2.getPlatformResourceOrNormalizedURI(resource)))
                .filter(each -> !each.getEObjectURI().trimFragment().equals(resource.getURI()))
                .toList();
    }

    /** Looks at the other files only when it is asked. */
    private final class PlatformsElsewhere extends AbstractScope {
        private final Resource resource;

        PlatformsElsewhere(Resource resource) {
            super(IScope.NULLSCOPE, false);
            this.resource = resource;
        }

        @Override
        protected Iterable<IEObjectDescription> getAllLocalElements() {
            return declaredElsewhere(resource).stream()
                    .filter(each -> each.getEClass() == HmsPackage.Literals.PLATFORM_DECL)
                    .collect(Collectors.groupingBy(
                            IEObjectDescription::getName, LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .filter(namesakes -> namesakes.size() == 1)
                    .map(namesakes -> namesakes.get(0))
                    .toList();
        }
    }
}
