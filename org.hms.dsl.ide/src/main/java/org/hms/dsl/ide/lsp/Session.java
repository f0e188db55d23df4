package org.hms.dsl.ide.lsp;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.services.LanguageClient;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Project;
import org.jspecify.annotations.Nullable;

/** One client's files: those that it has open, over those on disk. The project knows each by its identity. */
final class Session {
    private final Project project = new Project(true);
    private final DiskFiles disk = new DiskFiles();

    /** By the client's URI, the last one changed last. A client may have one file open under several. */
    private final Map<String, OpenFile> open = new LinkedHashMap<>();

    private final Set<String> roots = new LinkedHashSet<>();
    private final Supplier<LanguageClient> remote;
    private volatile Client client = new Client(new ClientCapabilities());

    Session(Supplier<LanguageClient> remote) {
        this.remote = remote;
    }

    void setCapabilities(ClientCapabilities offered) {
        client = new Client(offered);
    }

    Client client() {
        return client;
    }

    synchronized void changeRoots(Collection<String> added, Collection<String> removed) {
        roots.removeAll(removed);
        roots.addAll(added);
    }

    synchronized void open(String uri, String text, int version) {
        open.computeIfAbsent(uri, key -> new OpenFile(uri, remote.get(), client.refreshesLenses()));
        file(uri).ifPresent(opened -> {
            set(opened, text, version);
            readDisk();
            recheck(opened);
        });
    }

    synchronized void change(String uri, String text, int version) {
        file(uri).ifPresent(opened -> {
            set(opened, text, version);
            project.put(opened.identity, text);
            recheck(opened);
        });
    }

    synchronized void close(String uri) {
        file(uri).ifPresent(opened -> {
            open.remove(opened.uri);
            opened.close();
        });
        diskChanged();
    }

    synchronized void closeAll() {
        open.values().forEach(file -> file.check.close());
    }

    synchronized void diskChanged() {
        readDisk();
        recheck(null);
    }

    synchronized Optional<OpenFile> file(String uri) {
        return Optional.ofNullable(open.get(uri)).or(() -> opened(FileUris.identity(uri)));
    }

    synchronized Optional<Document> document(String uri) {
        Optional<OpenFile> opened = file(uri);
        if (opened.isPresent()) {
            return Optional.of(document(opened.get()));
        }
        readDisk();
        return project.document(FileUris.identity(uri));
    }

    /** A file's URI as the client spells it. */
    synchronized String uri(String identity) {
        return opened(identity).map(file -> file.uri).orElseGet(() -> disk.uri(identity));
    }

    private Optional<OpenFile> opened(String identity) {
        return open.values().stream()
                .filter(file -> file.identity.equals(identity))
                .reduce((earlier, later) -> later);
    }

    private void set(OpenFile file, String text, int version) {
        file.set(text, version);
        open.remove(file.uri);
        open.put(file.uri, file);
    }

    /** The project with this buffer's text, even if another buffer of the same file was changed later. */
    private Document document(OpenFile file) {
        project.put(file.identity, file.text());
        Document document = project.document(file.identity).orElseThrow();
        project.put(file.identity, opened(file.identity).orElse(file).text());
        return document;
    }

    private void readDisk() {
        Map<String, DiskFiles.Saved> saved = disk.scan(open.keySet(), roots);
        Map<String, String> texts = new HashMap<>();
        saved.forEach((identity, file) -> texts.put(identity, file.text()));
        open.values().forEach(file -> texts.put(file.identity, file.text()));
        texts.forEach(project::put);
        saved.forEach((identity, file) -> project.link(identity, file.folders()));
        project.retain(texts.keySet());
    }

    private void recheck(@Nullable OpenFile changed) {
        if (changed != null) {
            changed.submit(document(changed));
        }
        for (OpenFile file : open.values()) {
            Document document = document(file);
            if (file != changed && file.check.isOutOfDate(document)) {
                file.submit(document);
            }
        }
    }
}
