package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
    @Test
    void keepsAllThatTheReleaseOffered() throws Exception {
        try (InputStream stored = getClass().getResourceAsStream("released-api.txt")) {
            List<String> released = new String(stored.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
            Set<String> today = ApiListing.lines();
            assertTrue(released.size() > 300);
            assertEquals(
                    List.of(),
                    released.stream().filter(line -> !today.contains(line)).toList());
        }
    }

    @Test
    void showsNoInternalType() throws Exception {
        assertEquals(
                List.of(),
                ApiListing.lines().stream()
                        .filter(line -> line.contains(".internal."))
                        .toList());
    }
}
