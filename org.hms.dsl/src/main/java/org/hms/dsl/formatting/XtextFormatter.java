package org.hms.dsl.formatting;

import java.util.List;
import org.eclipse.xtext.formatting2.FormatterRequest;
import org.eclipse.xtext.formatting2.IFormatter2;
import org.eclipse.xtext.formatting2.regionaccess.ITextReplacement;
import org.eclipse.xtext.formatting2.regionaccess.ITextSegment;

/** Offers {@link HmsFormatter} to Xtext. Columns depend on whole paragraphs, so it always formats the whole file. */
public class XtextFormatter implements IFormatter2 {
    @Override
    public List<ITextReplacement> format(FormatterRequest request) {
        ITextSegment document = request.getTextRegionAccess().regionForDocument();
        String formatted = HmsFormatter.format(document.getText());
        return formatted.equals(document.getText()) ? List.of() : List.of(document.replaceWith(formatted));
    }
}
