package org.hms.dsl.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.hms.dsl.table.Stamp;

/** Builds HTML or SVG from constant templates, escaping every value that it fills in. */
final class Markup {
    /** Eclipse's browser on Linux calls back into Java through the swt scheme. */
    private static final String POLICY =
            "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; connect-src swt:";

    /** A cell with more letters may be broken over lines. */
    private static final int LONGEST_FIGURE = 12;

    private final StringBuilder out = new StringBuilder();

    /** Starts a page, up to and including its heading. */
    static Markup page(String title, String subtitle, Stamp stamp) {
        Markup page = new Markup();
        page.add("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
        page.add("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n");
        page.add("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        page.add("<title>{}</title>\n<style>\n", title).resource("page.css");
        page.add("</style>\n</head>\n<body>\n<header><h1>{}</h1><p>{}</p>", title, subtitle);
        return page.add("<p id=\"stamp\">{}</p></header>\n", stamp);
    }

    String endPage() {
        return add("</body>\n</html>\n").toString();
    }

    /** Appends a template, with each {@code {}} replaced by the next value. Only a {@code Markup} is not escaped. */
    Markup add(String template, Object... values) {
        int from = 0;
        for (Object value : values) {
            int hole = template.indexOf("{}", from);
            out.append(template, from, hole);
            if (value instanceof Markup markup) {
                out.append(markup.out);
            } else {
                escape(value.toString());
            }
            from = hole + 2;
        }
        out.append(template, from, template.length());
        return this;
    }

    /** Appends a headline figure. */
    Markup tile(String label, String value, String detail) {
        return add("<div><dt>{}</dt><dd>{}</dd><dd class=\"detail\">{}</dd></div>\n", label, value, detail);
    }

    /** Starts a table, whose rows follow. */
    Markup table(String... headings) {
        add("<div class=\"table\"><table>\n<thead><tr>");
        for (String heading : headings) {
            add("<th>{}</th>", heading);
        }
        return add("</tr></thead>\n<tbody>\n");
    }

    Markup row(Object... cells) {
        return add("<tr>").cells(cells);
    }

    Markup total(Object... cells) {
        return add("<tr class=\"total\">").cells(cells);
    }

    private Markup cells(Object... cells) {
        for (Object cell : cells) {
            boolean wraps = cell instanceof String text && text.length() > LONGEST_FIGURE;
            add(wraps ? "<td class=\"words\">{}</td>" : "<td>{}</td>", cell);
        }
        return add("</tr>\n");
    }

    Markup endTable() {
        return add("</tbody>\n</table></div>\n");
    }

    Markup notes(List<String> notes) {
        notes.forEach(note -> add("<p class=\"note\">{}</p>\n", note));
        return this;
    }

    /** A bar whose length is a share, from 0 to 1, of its cell. */
    static Markup bar(double share, String colour) {
        String width = Figures.fixed(100 * Math.max(0, Math.min(1, share)), 1);
        return new Markup().add("<span class=\"bar\"><i style=\"width:{}%;background:{}\"></i></span>", width, colour);
    }

    /** Appends one of this package's own files as it is. */
    Markup resource(String name) {
        try (InputStream in = Objects.requireNonNull(Markup.class.getResourceAsStream(name), name)) {
            out.append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void escape(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                default -> out.append(c < ' ' ? ' ' : c);
            }
        }
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
