package org.hms.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.concurrent.Callable;
import org.hms.dsl.ide.lsp.HmsLanguageServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hms lsp}. */
@Command(description = "Runs the language server for an editor, on standard input and output.")
final class LspCommand implements Callable<Integer> {
    @Option(names = "--stdio", description = "Changes nothing; some editors always pass it.")
    private boolean stdio;

    @Override
    public Integer call() {
        // A library's stray line would corrupt the protocol.
        System.setOut(System.err);
        return HmsLanguageServer.serve(System.in, new FileOutputStream(FileDescriptor.out));
    }
}
