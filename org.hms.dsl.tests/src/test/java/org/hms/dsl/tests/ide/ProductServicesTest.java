package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.Navigation;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The editor services for interrupts, devices and waits. */
class ProductServicesTest {
    private static Caret at(String from, String to) {
        return Caret.in(Models.PRODUCT.replace(from, to));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            for i2c        # for |           # i2c
            forbids stop   # forbids |       # stop
            stop on cpu    # stop on |       # cpu
            margin 10 %    # margin 10 |     # %
            waits 380 us for i2c # waits 380 us f| # for
            """)
    void completes(String from, String to, String proposals) {
        Caret caret = at(from, to);
        assertEquals(
                List.of(proposals.split(",")),
                Completion.at(caret.document(), caret.offset()).stream()
                        .map(Completion.Proposal::label)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"i2c", "stop", "radio"})
    void renamesEveryMention(String name) {
        Caret caret = Caret.in(Models.PRODUCT.replaceFirst(name, "|" + name));
        Change change = Navigation.renaming(caret.document(), caret.offset())
                .orElseThrow()
                .to("other");
        assertEquals(Models.PRODUCT.replace(name, "other"), change.applyTo(Caret.FILE, Models.PRODUCT));
    }

    @Test
    void describesAnInterruptAndADevice() {
        Caret interrupt = at("radio", "|radio");
        Caret device = at("for i2c", "for |i2c");
        assertEquals(
                "At the top frequency it takes 400 us, or up to 1.3% of core 1 of cpu",
                Hover.at(interrupt.document(), interrupt.offset(), Monitor.NONE)
                        .orElseThrow()
                        .lines()
                        .get(0));
        assertEquals(
                List.of("Draws 400 µW during a wait", "While it is held there is no sleep in stop on cpu"),
                Hover.at(device.document(), device.offset(), Monitor.NONE)
                        .orElseThrow()
                        .lines());
    }
}
