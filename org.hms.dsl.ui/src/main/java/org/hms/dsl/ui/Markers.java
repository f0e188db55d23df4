package org.hms.dsl.ui;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspace;
import org.eclipse.core.runtime.CoreException;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Lines;
import org.hms.dsl.ide.QuickFixes;

/** Puts findings into the Problems view, and so into the editor's margin. */
public final class Markers {
    public static final String TYPE = Plugin.ID + ".problem";
    public static final String CODE = "code";
    public static final String FIXABLE = "fixable";

    private static final int MOST = 500;
    private static final int LONGEST_MESSAGE = 10_000;

    private Markers() {}

    /** As many findings as an editor can show without slowing down, errors first. */
    public static List<Finding> worst(List<Finding> findings) {
        return findings.stream()
                .sorted((a, b) -> Boolean.compare(b.isError(), a.isError()))
                .limit(MOST)
                .toList();
    }

    /** Makes a file's markers those of these findings in this text. */
    public static void replace(IFile file, String text, List<Finding> findings) throws CoreException {
        Lines lines = new Lines(text);
        List<Map<String, Object>> wanted = new ArrayList<>();
        worst(findings).forEach(finding -> {
            String message = finding.fullMessage();
            wanted.add(Map.of(
                    IMarker.SEVERITY,
                    finding.isError() ? IMarker.SEVERITY_ERROR : IMarker.SEVERITY_WARNING,
                    IMarker.MESSAGE,
                    message.substring(0, Math.min(message.length(), LONGEST_MESSAGE)) + " [" + finding.code() + "]",
                    IMarker.LINE_NUMBER,
                    lines.line(finding.region().offset()),
                    IMarker.CHAR_START,
                    finding.region().offset(),
                    IMarker.CHAR_END,
                    finding.region().end(),
                    CODE,
                    finding.code(),
                    FIXABLE,
                    QuickFixes.mayExistFor(finding)));
        });
        // All are made anew: an editor moves or drops the squiggle of a marker that seems unchanged from here.
        file.getWorkspace()
                .run(
                        monitor -> {
                            try {
                                file.deleteMarkers(TYPE, false, IResource.DEPTH_ZERO);
                                for (Map<String, Object> attributes : wanted) {
                                    file.createMarker(TYPE, attributes);
                                }
                            } catch (CoreException e) {
                                // Nothing is locked, so the file may be deleted at any moment. It then needs no
                                // markers.
                                if (file.exists()) {
                                    throw e;
                                }
                            }
                        },
                        null,
                        IWorkspace.AVOID_UPDATE,
                        null);
    }
}
