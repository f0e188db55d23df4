package org.hms.dsl.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A quick fix: one replacement in the file of its finding. */
public record Fix(String label, Region region, String replacement) {
    private static final int FIELDS = 4;

    public static Fix remove(String label, Region region) {
        return new Fix(label, region, "");
    }

    public static Fix change(Region region, String replacement) {
        return new Fix("Change to " + Words.quote(replacement), region, replacement);
    }

    /** The fixes that the data of one of this language's Xtext issues carries. */
    public static List<Fix> decode(String @Nullable [] data) {
        List<Fix> fixes = new ArrayList<>();
        for (int i = 0; data != null && i + FIELDS <= data.length; i += FIELDS) {
            Region region = new Region(Integer.parseInt(data[i + 1]), Integer.parseInt(data[i + 2]));
            fixes.add(new Fix(data[i], region, data[i + 3]));
        }
        return fixes;
    }

    static String[] encode(List<Fix> fixes) {
        return fixes.stream()
                .flatMap(fix -> Stream.of(
                        fix.label,
                        Integer.toString(fix.region.offset()),
                        Integer.toString(fix.region.length()),
                        fix.replacement))
                .toArray(String[]::new);
    }

    public String applyTo(String text) {
        return text.substring(0, region.offset()) + replacement + text.substring(region.end());
    }
}
