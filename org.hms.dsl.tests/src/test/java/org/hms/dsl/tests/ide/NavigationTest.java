package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Navigation;
import org.hms.dsl.ide.Place;
import org.hms.dsl.tests.Models;
import org.junit.jupiter.api.Test;

class NavigationTest {
    private static final String BOARD = "/p/board.hms";
    private static final String SYSTEM =
            "system S on P { task big wcet 1 ms period 9 ms takes 2 ms on big only on big }";

    private static Navigation.Renaming renaming(Caret caret) {
        return Navigation.renaming(caret.document(), caret.offset()).orElseThrow();
    }

    @Test
    void findsADeclarationInAnotherFile() {
        Caret caret = Caret.in(SYSTEM.replace("only on big", "only on big|"), BOARD, Models.PLATFORM);
        assertEquals(
                Optional.of(new Place(BOARD, new Region(Models.PLATFORM.indexOf("big"), 3))),
                Navigation.definition(caret.document(), caret.offset()));
    }

    @Test
    void prefersTheOwnFolderAndFallsBackOnTheRest() {
        Caret near = Caret.in(SYSTEM.replace("on P", "on |P"), BOARD, Models.PLATFORM, "/q/far.hms", Models.PLATFORM);
        assertEquals(
                BOARD,
                Navigation.definition(near.document(), near.offset())
                        .orElseThrow()
                        .file());
        Caret far = Caret.in(SYSTEM.replace("on P", "on |P"), "/q/far.hms", Models.PLATFORM);
        assertEquals(
                "/q/far.hms",
                Navigation.definition(far.document(), far.offset())
                        .orElseThrow()
                        .file());
    }

    @Test
    void renamesEveryUseAndNoNamesake() {
        String shadowing = Models.PLATFORM + SYSTEM.replace("system S", "system T");
        Caret caret = Caret.in(Models.PLATFORM.replace("big", "b|ig"), "/p/user.hms", SYSTEM, "/q/own.hms", shadowing);
        Change change = renaming(caret).to("fast");
        assertEquals(List.of(Caret.FILE, "/p/user.hms"), change.files());
        assertEquals(SYSTEM.replace("on big", "on fast"), change.applyTo("/p/user.hms", SYSTEM));
        assertEquals(Models.PLATFORM.replace("big", "fast"), change.applyTo(Caret.FILE, Models.PLATFORM));
    }

    @Test
    void objectsToNamesThatWouldBreakTheModel() {
        Navigation.Renaming cluster = renaming(Caret.in(Models.PLATFORM.replace("big", "|big")));
        for (String name : List.of("little", "2fast", "a b", "", "a//", "x".repeat(201))) {
            assertTrue(cluster.objection(name).isPresent(), name);
        }
        for (String name : List.of("big", "period", "größer")) {
            assertEquals(Optional.empty(), cluster.objection(name), name);
        }
        String user = "platform Q { cluster c { cores 1 level 1 GHz 1 W } }\n" + SYSTEM;
        assertTrue(renaming(Caret.in(Models.PLATFORM.replace("P", "|P"), "/p/user.hms", user))
                .objection("Q")
                .isPresent());
    }

    @Test
    void findsNothingAwayFromNames() {
        Caret caret = Caret.in(Models.system("task a |wcet 1 ms period 9 ms"));
        assertEquals(Optional.empty(), Navigation.renaming(caret.document(), caret.offset()));
    }
}
