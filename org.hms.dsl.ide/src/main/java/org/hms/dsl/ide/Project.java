package org.hms.dsl.ide;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The current texts of files that may refer to each other, by path or URI. Thread-safe. */
public final class Project {
    private final Map<String, FileText> files = new TreeMap<>();
    private final boolean folderFirst;
    private KeptTables kept = KeptTables.NONE;

    /**
     * An empty project.
     *
     * @param folderFirst whether a file's own folder hides the names in other folders, as suits a tree that may hold
     *     unrelated models
     */
    public Project(boolean folderFirst) {
        this.folderFirst = folderFirst;
    }

    /** Sets a file's text, and tells whether that changed anything. */
    public synchronized boolean put(String file, String text) {
        FileText old = files.get(file);
        if (old != null && old.text.equals(text)) {
            return false;
        }
        files.put(file, new FileText(file, text, old == null ? Set.of() : old.links));
        return true;
    }

    /** Says which folders hold a link to a file, so that it counts as being in each. A folder's name ends in a slash. */
    public synchronized void link(String file, Set<String> folders) {
        files.computeIfPresent(
                file, (key, old) -> old.links.equals(folders) ? old : new FileText(file, old.text, folders));
    }

    /** Sets the earlier tables that the systems stay near. */
    public synchronized void keep(KeptTables tables) {
        kept = tables;
    }

    /** Forgets all other files, and tells whether there were any. */
    public synchronized boolean retain(Set<String> kept) {
        return files.keySet().retainAll(kept);
    }

    public synchronized List<String> files() {
        return List.copyOf(files.keySet());
    }

    /** A snapshot of one file, which later changes do not touch. Taking it does no work. */
    public synchronized Optional<Document> document(String file) {
        return Optional.ofNullable(files.get(file))
                .map(own -> new Document(own, List.copyOf(files.values()), folderFirst, kept));
    }
}
