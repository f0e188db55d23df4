package org.hms.dsl.ide.lsp;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.services.LanguageClient;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Project;

/** One client's files: those that it has open, over those on disk. */
final class Session {
    private final Project project = new Project(true);
    private final DiskFiles disk = new DiskFiles();
    private final Map<String, OpenFile> open = new HashMap<>();
    private final Set<String> roots = new LinkedHashSet<>();
    private final Supplier<LanguageClient> client;
    private ClientCapabilities capabilities = new ClientCapabilities();

    Session(Supplier<LanguageClient> client) {
        this.client = client;
    }

    synchronized void setCapabilities(ClientCapabilities offered) {
        capabilities = offered;
    }

    synchronized boolean takesSnippets() {
        return Optional.ofNullable(capabilities.getTextDocument())
                .map(document -> document.getCompletion())
                .map(completion -> completion.getCompletionItem())
                .map(item -> item.getSnippetSupport())
                .orElse(false);
    }

    synchronized boolean watchesFiles() {
        return Optional.ofNullable(capabilities.getWorkspace())
                .map(workspace -> workspace.getDidChangeWatchedFiles())
                .map(watching -> watching.getDynamicRegistration())
                .orElse(false);
    }

    private boolean refreshesLenses() {
        return Optional.ofNullable(capabilities.getWorkspace())
                .map(workspace -> workspace.getCodeLens())
                .map(lens -> lens.getRefreshSupport())
                .orElse(false);
    }

    synchronized void changeRoots(Collection<String> added, Collection<String> removed) {
        roots.removeAll(removed);
        roots.addAll(added);
    }

    synchronized void open(String uri, String text, int version) {
        String file = DiskFiles.normalise(uri);
        open.computeIfAbsent(file, key -> new OpenFile(uri, client.get(), refreshesLenses()))
                .set(text, version);
        readDisk();
        recheck(file);
    }

    synchronized void change(String uri, String text, int version) {
        String file = DiskFiles.normalise(uri);
        file(uri).ifPresent(opened -> {
            opened.set(text, version);
            project.put(file, text);
            recheck(file);
        });
    }

    synchronized void close(String uri) {
        Optional.ofNullable(open.remove(DiskFiles.normalise(uri))).ifPresent(OpenFile::close);
        diskChanged();
    }

    synchronized void closeAll() {
        open.values().forEach(file -> file.check.close());
    }

    synchronized void diskChanged() {
        readDisk();
        recheck("");
    }

    synchronized Optional<OpenFile> file(String uri) {
        return Optional.ofNullable(open.get(DiskFiles.normalise(uri)));
    }

    synchronized Optional<Document> document(String uri) {
        String file = DiskFiles.normalise(uri);
        if (project.document(file).isEmpty()) {
            readDisk();
        }
        return project.document(file);
    }

    /** A file's URI as the client spells it. */
    synchronized String uri(String file) {
        return open.containsKey(file) ? open.get(file).uri : file;
    }

    private void readDisk() {
        Map<String, String> texts = disk.scan(open.keySet(), roots);
        open.forEach((file, opened) -> texts.put(file, opened.text()));
        texts.forEach(project::put);
        project.retain(texts.keySet());
    }

    private void recheck(String changed) {
        file(changed).ifPresent(opened -> project.document(changed).ifPresent(opened.check::submit));
        open.forEach((file, opened) -> {
            if (!file.equals(changed)) {
                project.document(file).filter(opened.check::isOutOfDate).ifPresent(opened.check::submit);
            }
        });
    }
}
