package org.hms.dsl.report;

/** Colours that are told apart easily, and read on light and dark backgrounds. */
final class Palette {
    private static final String[] FIRST = {
        "#3b82d6", "#f08c2e", "#3fa662", "#e0524f", "#9469d1", "#22b3c1", "#d9b525", "#e377b8", "#9c7054", "#8a9a2b"
    };
    private static final int GOLDEN_ANGLE = 137;

    private Palette() {}

    static String colour(int index) {
        if (index < FIRST.length) {
            return FIRST[index];
        }
        return "hsl(" + index * GOLDEN_ANGLE % 360 + "," + (50 + index % 2 * 15) + "%," + (44 + index % 3 * 10) + "%)";
    }
}
