package org.hms.importers.xml;

import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An XML element that knows its line, and which of its attributes and children have been asked for; see {@link Unread}.
 * Parsing loads nothing but the file: DTDs are refused.
 */
public final class Xml {
    private static final int MAX_DEPTH = 100;
    private static final int MAX_NODES = 1_000_000;

    public final Source source;
    public final int line;
    public final String name;
    public final String namespace;
    public final List<Xml> children = new ArrayList<>(0);

    /** Names and values in turn: a map for each element would triple a large model's memory. */
    private final String[] attributes;

    /** A bit for each of the first attributes. Any later one counts as unread. */
    private long attributesRead;

    private boolean read;
    private boolean dismissed;

    private Xml(Source source, int line, String namespace, String name, Attributes attributes) {
        this.source = source;
        this.line = line;
        this.namespace = namespace;
        this.name = name;
        this.attributes = new String[2 * attributes.getLength()];
        for (int i = 0; i < attributes.getLength(); i++) {
            boolean type = attributes.getURI(i).equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
            this.attributes[2 * i] = type ? "xsi:" + attributes.getLocalName(i) : attributes.getQName(i);
            this.attributes[2 * i + 1] = attributes.getValue(i);
        }
    }

    public static boolean matches(Source source) {
        return source.text().stripLeading().startsWith("<")
                && !source.fileName().endsWith(".md");
    }

    /** A parser that refuses a DOCTYPE, and so loads nothing but what it is given. */
    public static SAXParser parser() throws SAXException {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setNamespaceAware(true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            SAXParser parser = factory.newSAXParser();
            // Newer JDKs count each &quot; against these. With no DTD no entity can grow, and readers have their own
            // limits.
            for (String limit : List.of(
                    "maxGeneralEntitySizeLimit", "totalEntitySizeLimit", "entityExpansionLimit", "maxElementDepth")) {
                parser.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
            }
            parser.setProperty("http://www.oracle.com/xml/jaxp/properties/elementAttributeLimit", "10000");
            return parser;
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's XML parser lacks a standard feature", e);
        }
    }

    /** Goes by the file's real encoding and not by its declaration, which editors leave as it was when they convert. */
    public static Xml parse(Source source) throws ImportException {
        Builder builder = new Builder(source);
        // The parser takes no white space before a declaration.
        String text = source.text().replaceFirst("\\A\\s+(?=<\\?xml)", "");
        try {
            parser().parse(new InputSource(new StringReader(text)), builder);
        } catch (SAXParseException e) {
            String cause = String.valueOf(e.getMessage());
            throw source.error(
                    e.getLineNumber(),
                    "The XML cannot be read. "
                            + (cause.contains("DOCTYPE") ? "A DOCTYPE could load other files. Remove it." : cause));
        } catch (SAXException | IOException e) {
            throw source.error(1, "The XML cannot be read: " + Foreign.quote(String.valueOf(e.getMessage())) + ".");
        }
        return builder.roots.get(0);
    }

    /** Returns an attribute, which then counts as read; the empty text if it is absent. */
    public String get(String attribute) {
        int index = indexOf(attribute);
        attributesRead |= index >= 0 && index < Long.SIZE ? 1L << index : 0;
        return peek(attribute);
    }

    /** Returns an attribute without its counting as read. */
    public String peek(String attribute) {
        int index = indexOf(attribute);
        return index < 0 ? "" : attributes[2 * index + 1].strip();
    }

    private int indexOf(String attribute) {
        for (int i = 0; i < attributes.length; i += 2) {
            if (attributes[i].equals(attribute)) {
                return i / 2;
            }
        }
        return -1;
    }

    public Map<String, String> unreadAttributes() {
        Map<String, String> unread = new LinkedHashMap<>();
        for (int i = 0; 2 * i < attributes.length; i++) {
            if (i >= Long.SIZE || (attributesRead & 1L << i) == 0) {
                unread.put(attributes[2 * i], attributes[2 * i + 1].strip());
            }
        }
        return unread;
    }

    /** Notes that this element is understood. Its attributes and children must still be asked for. */
    public Xml read() {
        read = true;
        return this;
    }

    public boolean isRead() {
        return read;
    }

    /** Notes that all of this element is accounted for: it has been warned of, or its worst case has been taken. */
    public void dismiss() {
        dismissed = true;
    }

    public boolean isDismissed() {
        return dismissed;
    }

    public boolean isEmpty() {
        return attributes.length == 0 && children.isEmpty();
    }

    /** Returns the {@code xsi:type} without its prefix. */
    public String type() {
        return peek("xsi:type").substring(peek("xsi:type").indexOf(':') + 1);
    }

    /** Returns the type, or else the name. */
    public String kind() {
        return type().isEmpty() ? name : type();
    }

    /** Returns an attribute that, if it is there, must be a number that is not negative. */
    public Optional<BigDecimal> number(String attribute) throws ImportException {
        String text = get(attribute);
        Optional<BigDecimal> number = Quantity.number(text).filter(value -> value.signum() >= 0);
        if (number.isEmpty() && !text.isEmpty()) {
            throw error(attribute + " is " + Foreign.quote(text) + ". Make it a number of 0 or more.");
        }
        return number;
    }

    /** Returns the elements at a path of names below this one. They, and those on the way, count as read. */
    public List<Xml> all(String... path) {
        List<Xml> found = List.of(this);
        for (String step : path) {
            found = found.stream()
                    .flatMap(xml -> xml.children.stream())
                    .filter(xml -> xml.name.equals(step))
                    .toList();
            found.forEach(Xml::read);
        }
        return found;
    }

    /** Any further child of that name stays unread. */
    public Optional<Xml> first(String child) {
        return children.stream()
                .filter(xml -> xml.name.equals(child))
                .findFirst()
                .map(Xml::read);
    }

    public ImportException error(String message) {
        return source.error(line, message);
    }

    private static final class Builder extends DefaultHandler {
        private final Source source;
        private final List<Xml> roots = new ArrayList<>();
        private final Deque<Xml> open = new ArrayDeque<>();
        private @Nullable Locator locator;
        private int count;

        Builder(Source source) {
            this.source = source;
        }

        @Override
        public void setDocumentLocator(Locator documentLocator) {
            locator = documentLocator;
        }

        @Override
        public void startElement(String uri, String localName, String qualified, Attributes attributes)
                throws SAXException {
            count += 1 + attributes.getLength();
            if (open.size() >= MAX_DEPTH || count > MAX_NODES) {
                throw new SAXParseException("The limits are 1,000,000 elements and attributes, 100 deep.", locator);
            }
            int line = locator == null ? 1 : locator.getLineNumber();
            Xml element = new Xml(source, line, uri, localName, attributes);
            (open.isEmpty() ? roots : open.element().children).add(element);
            open.push(element);
        }

        @Override
        public void endElement(String uri, String localName, String qualified) {
            open.pop();
        }
    }
}
