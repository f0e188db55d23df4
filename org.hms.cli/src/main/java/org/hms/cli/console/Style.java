package org.hms.cli.console;

/** Colours for one stream, or none. */
public record Style(boolean isOn) {
    String bold(String text) {
        return paint("1", text);
    }

    String faint(String text) {
        return paint("2", text);
    }

    public String good(String text) {
        return paint("32", text);
    }

    public String severity(boolean error, String text) {
        return paint(error ? "1;31" : "1;33", text);
    }

    private String paint(String code, String text) {
        return isOn ? "\u001B[" + code + "m" + text + "\u001B[0m" : text;
    }
}
