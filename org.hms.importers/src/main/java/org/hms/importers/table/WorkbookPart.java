package org.hms.importers.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import org.hms.importers.input.ImportException;
import org.hms.importers.xml.Xml;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads one XML part of a workbook as a stream, so that no text in it can fill the memory. */
abstract class WorkbookPart extends DefaultHandler {
    static final int LONGEST_CELL = 4096;

    private final StringBuilder text = new StringBuilder();

    /** An element starts. */
    abstract void start(String name, Attributes attributes) throws ImportException;

    /** An element ends. Its text is cut off just past the limit on cells. */
    void end(String name, String content) throws ImportException {}

    final void read(InputStream in) throws IOException, ImportException {
        try {
            Xml.parser().parse(in, this);
        } catch (SAXException e) {
            if (e.getCause() instanceof ImportException refusal) {
                throw refusal;
            }
            throw new IOException(e);
        }
    }

    /** An attribute in any namespace; empty if it is absent. */
    static String attribute(Attributes attributes, String name) {
        for (int i = 0; i < attributes.getLength(); i++) {
            if (attributes.getLocalName(i).equals(name)) {
                return attributes.getValue(i);
            }
        }
        return "";
    }

    /** Appends as much as shows that a cell is past the limit. */
    static void append(StringBuilder cell, CharSequence more) {
        cell.append(more, 0, Math.min(more.length(), LONGEST_CELL + 1 - cell.length()));
    }

    @Override
    public final void startElement(String uri, String name, String qualified, Attributes attributes)
            throws SAXException {
        text.setLength(0);
        try {
            start(name, attributes);
        } catch (ImportException e) {
            throw new SAXException(e);
        }
    }

    @Override
    public final void endElement(String uri, String name, String qualified) throws SAXException {
        try {
            end(name, text.toString());
        } catch (ImportException e) {
            throw new SAXException(e);
        }
    }

    @Override
    public final void characters(char[] characters, int start, int length) {
        append(text, CharBuffer.wrap(characters, start, length));
    }
}
