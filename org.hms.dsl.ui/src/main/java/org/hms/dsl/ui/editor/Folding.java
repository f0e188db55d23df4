package org.hms.dsl.ui.editor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.Position;
import org.eclipse.jface.text.source.Annotation;
import org.eclipse.jface.text.source.projection.ProjectionAnnotation;
import org.eclipse.jface.text.source.projection.ProjectionAnnotationModel;
import org.eclipse.jface.text.source.projection.ProjectionViewer;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.ui.Plugin;

/** Updates a viewer's folds. Those that an edit has only moved stay open or closed as they were. */
final class Folding {
    private static final int MOST = 2000;

    private Folding() {}

    static void update(ProjectionViewer viewer, IDocument buffer, List<Syntax.Fold> folds) {
        ProjectionAnnotationModel model = viewer.getProjectionAnnotationModel();
        if (model == null) {
            return;
        }
        Set<Position> wanted = new HashSet<>();
        try {
            for (Syntax.Fold fold : folds.subList(0, Math.min(folds.size(), MOST))) {
                int start = buffer.getLineOffset(
                        buffer.getLineOfOffset(fold.region().offset()));
                int last = buffer.getLineOfOffset(fold.region().end());
                wanted.add(new Position(start, buffer.getLineOffset(last) + buffer.getLineLength(last) - start));
            }
        } catch (BadLocationException e) {
            Plugin.log(e);
        }
        List<Annotation> removed = new ArrayList<>();
        model.getAnnotationIterator().forEachRemaining(annotation -> {
            if (!wanted.remove(model.getPosition(annotation))) {
                removed.add(annotation);
            }
        });
        Map<Annotation, Position> added = new HashMap<>();
        wanted.forEach(position -> added.put(new ProjectionAnnotation(), position));
        model.modifyAnnotations(removed.toArray(Annotation[]::new), added, null);
    }
}
