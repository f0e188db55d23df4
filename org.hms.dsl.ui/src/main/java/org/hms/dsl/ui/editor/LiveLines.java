package org.hms.dsl.ui.editor;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.codemining.AbstractCodeMiningProvider;
import org.eclipse.jface.text.codemining.ICodeMining;
import org.eclipse.jface.text.codemining.LineHeaderCodeMining;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.SystemStatus;
import org.hms.dsl.ide.Verdict;

/** The lines above each system, chain, interrupt, modes block and change. A click on one shows that system's schedule. */
final class LiveLines extends AbstractCodeMiningProvider {
    /** Each line is laid out on the UI thread. The Schedule view gives those of any further systems. */
    private static final int MOST = 300;

    private final HmsEditor editor;

    LiveLines(HmsEditor editor) {
        this.editor = editor;
    }

    @Override
    public CompletableFuture<List<? extends ICodeMining>> provideCodeMinings(
            ITextViewer viewer, IProgressMonitor monitor) {
        IDocument buffer = viewer.getDocument();
        List<ICodeMining> lines = new ArrayList<>();
        try {
            for (SystemStatus.Line line : editor.verdict().stream()
                    .flatMap(Verdict::lines)
                    .limit(MOST)
                    .toList()) {
                int number = buffer.getLineOfOffset(line.keyword().offset());
                LineHeaderCodeMining mining = new LineHeaderCodeMining(number, buffer, this, click -> show(line)) {};
                mining.setLabel(line.text());
                lines.add(mining);
            }
        } catch (BadLocationException e) {
            return CompletableFuture.failedFuture(e);
        }
        return CompletableFuture.completedFuture(lines);
    }

    private void show(SystemStatus.Line line) {
        editor.select(new Region(line.keyword().offset(), 0));
        new Commands(editor).showSchedule();
    }
}
