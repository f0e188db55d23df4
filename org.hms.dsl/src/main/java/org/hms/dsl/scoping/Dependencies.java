package org.hms.dsl.scoping;

import com.google.inject.Singleton;
import java.util.Collection;
import org.eclipse.xtext.resource.IResourceDescription;
import org.eclipse.xtext.resource.IResourceDescription.Delta;
import org.eclipse.xtext.resource.IResourceDescriptions;
import org.eclipse.xtext.resource.impl.DefaultResourceDescriptionManager;

/**
 * Tells incremental builders that any file may depend on any other. Constants and {@code extends} reach through files that
 * have not changed themselves, and a table that is not made again would be a wrong one.
 */
@Singleton
public class Dependencies extends DefaultResourceDescriptionManager {
    @Override
    public boolean isAffected(Delta delta, IResourceDescription candidate) {
        return delta.haveEObjectDescriptionsChanged();
    }

    @Override
    public boolean isAffected(Collection<Delta> deltas, IResourceDescription candidate, IResourceDescriptions context) {
        return deltas.stream().anyMatch(Delta::haveEObjectDescriptionsChanged);
    }
}
