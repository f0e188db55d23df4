package org.hms.dsl.ui;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.resources.IResourceStatus;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.Path;
import org.eclipse.core.runtime.Status;
import org.hms.dsl.ide.Project;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.SourceText;

/** The saved .hms files of a project. The editor services know each by its path in the workspace. */
public final class ModelFiles {
    private static final int CONTENT_CHANGES =
            IResourceDelta.CONTENT | IResourceDelta.REPLACED | IResourceDelta.DERIVED_CHANGED;

    private ModelFiles() {}

    public static String key(IResource file) {
        return file.getFullPath().toString();
    }

    public static IFile file(String key) {
        return ResourcesPlugin.getWorkspace().getRoot().getFile(new Path(key));
    }

    /** The saved models, for the editor services. */
    public static Project load(IProject resource) throws CoreException {
        Project project = new Project(false);
        read(resource).forEach(project::put);
        return project;
    }

    /** The texts by key. Derived folders are passed over, since other builders copy models into them. */
    public static Map<String, String> read(IProject project) throws CoreException {
        Map<String, String> texts = new TreeMap<>();
        if (project.isAccessible()) {
            project.accept(
                    proxy -> {
                        if (proxy.getType() == IResource.FILE
                                && proxy.getName().endsWith(".hms")
                                && !proxy.isDerived()) {
                            read((IFile) proxy.requestResource(), texts);
                        }
                        return !proxy.isDerived();
                    },
                    IResource.NONE);
        }
        return texts;
    }

    private static void read(IFile file, Map<String, String> texts) throws CoreException {
        try (InputStream in = file.getContents(true)) {
            // A file over the limit is kept just over it, for the language to refuse in its own words.
            texts.put(
                    key(file),
                    SourceText.read(in, Limits.FILE_BYTES)
                            .map(SourceText::text)
                            .orElseGet(() -> " ".repeat(Limits.FILE_BYTES + 1)));
        } catch (IOException e) {
            throw new CoreException(Status.error(key(file) + " cannot be read.", e));
        } catch (CoreException e) {
            // A file that is just being created has no contents yet. Its change is reported once it has.
            boolean gone = e.getStatus().getCode() == IResourceStatus.RESOURCE_NOT_LOCAL
                    || !file.exists()
                    || !file.isSynchronized(IResource.DEPTH_ZERO);
            if (!gone) {
                throw e;
            }
        }
    }

    /** Whether a change adds, removes or rewrites a model. */
    public static boolean isTouchedBy(IResourceDelta delta) {
        return rewrites(delta, ".hms");
    }

    /** Whether a change adds, removes or rewrites a file whose name ends so. A change of its markers does not count. */
    public static boolean rewrites(IResourceDelta delta, String suffix) {
        if (delta.getResource().getType() == IResource.FILE) {
            return delta.getResource().getName().endsWith(suffix)
                    && (delta.getKind() != IResourceDelta.CHANGED || (delta.getFlags() & CONTENT_CHANGES) != 0);
        }
        for (IResourceDelta child : delta.getAffectedChildren()) {
            if (rewrites(child, suffix)) {
                return true;
            }
        }
        return false;
    }
}
