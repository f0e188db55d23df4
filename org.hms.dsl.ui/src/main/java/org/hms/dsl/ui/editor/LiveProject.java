package org.hms.dsl.ui.editor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResourceChangeEvent;
import org.eclipse.core.resources.IResourceChangeListener;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.jobs.Job;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.LiveCheck;
import org.hms.dsl.ide.Project;
import org.hms.dsl.ui.ModelFiles;
import org.hms.dsl.ui.build.Baseline;
import org.jspecify.annotations.Nullable;

/** A project as its editors see it, unsaved texts over saved ones. It checks a file again when another, or an earlier table, bears on it. */
final class LiveProject extends Job implements IResourceChangeListener {
    private record Open(String file, String text) {}

    private static final Map<IProject, LiveProject> PROJECTS = new ConcurrentHashMap<>();

    private final @Nullable IProject resource;
    private final Project project = new Project(false);
    private final Map<LiveCheck, Open> open = new HashMap<>();
    private final AtomicBoolean stale = new AtomicBoolean(true);
    private final AtomicBoolean staleTables = new AtomicBoolean(true);
    private volatile @Nullable Baseline baseline;
    private Map<String, String> saved = Map.of();
    private boolean loaded;

    private LiveProject(@Nullable IProject resource) {
        super("Checking HMS models");
        this.resource = resource;
        setSystem(true);
    }

    /** Call it on the UI thread. A file outside the workspace is a project of its own. */
    static LiveProject of(@Nullable IProject resource) {
        if (resource == null) {
            return new LiveProject(null);
        }
        return PROJECTS.computeIfAbsent(resource, key -> {
            LiveProject live = new LiveProject(key);
            ResourcesPlugin.getWorkspace().addResourceChangeListener(live, IResourceChangeEvent.POST_CHANGE);
            return live;
        });
    }

    /** A file as the editors see it, if its project has any open. */
    static Optional<Document> openDocument(IProject resource, String file) {
        return Optional.ofNullable(PROJECTS.get(resource)).flatMap(live -> live.document(file));
    }

    synchronized void edited(LiveCheck check, String file, String text) {
        open.put(check, new Open(file, text));
        project.put(file, text);
        if (loaded) {
            project.document(file).ifPresent(check::submit);
        }
        if (!loaded || open.size() > 1) {
            schedule();
        }
    }

    /** Call it on the UI thread. */
    synchronized void closed(LiveCheck check) {
        open.remove(check);
        check.close();
        if (!open.isEmpty()) {
            schedule();
        } else if (resource != null) {
            PROJECTS.remove(resource);
            ResourcesPlugin.getWorkspace().removeResourceChangeListener(this);
        }
    }

    Optional<Document> document(String file) {
        return project.document(file);
    }

    @Override
    public void resourceChanged(IResourceChangeEvent event) {
        IResourceDelta delta = resource == null ? null : event.getDelta().findMember(resource.getFullPath());
        if (delta != null && ModelFiles.isTouchedBy(delta)) {
            stale.set(true);
            schedule();
        }
        Baseline known = baseline;
        if (delta != null && (known == null || known.isOutdatedBy(delta))) {
            staleTables.set(true);
            schedule();
        }
    }

    @Override
    protected IStatus run(IProgressMonitor monitor) {
        if (staleTables.getAndSet(false) && resource != null) {
            Baseline named = Baseline.of(resource);
            baseline = named;
            project.keep(named.kept());
        }
        IStatus status = Status.OK_STATUS;
        try {
            if (stale.getAndSet(false) && resource != null) {
                saved = ModelFiles.read(resource);
            }
        } catch (CoreException e) {
            status = e.getStatus();
        }
        for (Map.Entry<LiveCheck, Open> entry : merge()) {
            refresh(entry.getKey(), entry.getValue().file());
        }
        return status;
    }

    private synchronized List<Map.Entry<LiveCheck, Open>> merge() {
        Map<String, String> texts = new HashMap<>(saved);
        open.values().forEach(file -> texts.put(file.file(), file.text()));
        texts.forEach(project::put);
        project.retain(texts.keySet());
        loaded = true;
        return List.copyOf(Map.copyOf(open).entrySet());
    }

    /** The comparison reads outlines, so it is made outside the lock that typing takes. */
    private void refresh(LiveCheck check, String file) {
        if (project.document(file).filter(check::isOutOfDate).isPresent()) {
            synchronized (this) {
                if (open.containsKey(check)) {
                    project.document(file).ifPresent(check::submit);
                }
            }
        }
    }
}
