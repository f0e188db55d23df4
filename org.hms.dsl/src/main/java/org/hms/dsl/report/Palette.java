package org.hms.dsl.report;

/** Colours that are told apart easily, and read on light and dark backgrounds. */
final class Palette {
    private static final String[] FIRST = {
        "#3b82d6", "#f08c2e", "#3fa662", "#e0524f", "#9469d1", "#22b3c1", "#d9b525", "#e377b8", "#9c7054", "#8a9a2b"
    };
    /** Muted, so that no cluster is taken for a task. */
    private static final String[] CLUSTERS = {"#52688f", "#8fb8b0", "#b79c7c", "#9a86a8", "#7f9463", "#b98487"};

    private static final int GOLDEN_ANGLE = 137;

    private Palette() {}

    static String cluster(int index) {
        return CLUSTERS[index % CLUSTERS.length];
    }

    static String colour(int index) {
        if (index < FIRST.length) {
            return FIRST[index];
        }
        return "hsl(" + index * GOLDEN_ANGLE % 360 + "," + (50 + index % 2 * 15) + "%," + (56 + index % 3 * 7) + "%)";
    }
}
