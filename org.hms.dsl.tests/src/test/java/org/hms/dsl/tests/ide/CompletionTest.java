package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.stream.Collectors;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.tests.Models;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompletionTest {
    private static List<Completion.Proposal> proposals(String text) {
        Caret caret = Caret.in(text.replace('~', '\n'), "/p/board.hms", Models.PLATFORM);
        return Completion.at(caret.document(), caret.offset());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            |                                                               # platform,system,modes,const
            system S |                                                      # on,extends
            system S on |                                                   # P
            platform Own { } system S on o|                                 # Own
            system S on P { |}                                              # task,job,sporadic,interrupt,tick,dispatch,migration,margin,chain,channel,resource,all pinned,all nonpreemptive,all typical,unresolved
            system S on P { tick 1 us ti|                                   # ''
            system S on P { task a wcet 1 |                                 # s,ms,us,ns,min,h
            system S on P { task a wcet 1m|                                 # ms,min
            system S on P { task a rate 5 |                                 # Hz,kHz,MHz,GHz
            system S on P { task a cycles 5 | period 1 ms }                 # deadline,offset,takes,only on,after,uses,nonpreemptive,pinned,core,start jitter,draws,typical,needs,needs exactly
            system S on P { task a wcet 1 ms pe|                            # period
            system S on P { job a wcet 1 ms |                               # at,arrival,deadline,takes,only on,after,uses,nonpreemptive,pinned,core,start jitter,draws,typical,needs,needs exactly
            system S on P { sporadic a g|                                   # gap
            system S on P { task a wcet 1 ms rate 1 Hz~ t|                  # task,tick,takes,typical
            system S on P { task a takes 1 ms |                             # on
            system S on P { task a takes 1 ms on |                          # big,little
            system S on P { task task only on l|                            # little
            platform Q { |                                                  # cluster,battery,device,unresolved
            platform Q { cluster c { cores 2 level 1 |                      # Hz,kHz,MHz,GHz
            platform Q { cluster c { level 1 GHz 5 |                        # W,mW,uW
            platform Q { cluster c { level 1 GHz 5 W 1 |                    # V,mV
            platform Q { cluster c { cores 2 level 1 GHz 5 W |              # idle,performance,clock shared,switch,level,base,core sleep,cluster sleep
            platform Q { cluster c { clock |                                # shared
            platform Q { cluster c { range 1 MHz |                          # to
            platform Q { cluster c { range 1 MHz to 2 MHz power 1 W * |     # speed
            platform Q { cluster c { range 1 Hz to 2 Hz power 1 W * speed ^ 2 + 1 |  # W,mW,uW
            system S on P { tick 32768 |                                    # s,ms,us,ns,min,h,Hz,kHz,MHz,GHz
            system S on P { all |                                           # pinned,nonpreemptive,typical
            system S on P { task a task b after |~ task c sporadic s job j } # a,c,j
            system S on P { task a uses |~ resource bus resource dma }      # bus,dma
            system S on P { task a start |                                  # jitter
            system S on P { task a start jitter 5 |                         # s,ms,us,ns,min,h
            system S on P { task a draws 5 mW on |                          # big,little
            system S on P { task a after a af|                              # after
            system S on P { task a task b chain c |                         # a,b
            system S on P { task a task b chain c a |                       # ->,reaction,age
            system S on P { task a task age chain c a -> a|                 # a,age
            system S on P { task a chain c a age 1 ms |                     # reaction
            system S on P { resource bus t|                                 # task,tick
            platform Q { cluster c { core |                                 # sleep
            platform Q { cluster c { cluster s|                             # sleep
            platform Q { cluster c { cluster sleep off 1 |                  # W,mW,uW
            platform Q { cluster c { core sleep off 1 W exit 1 us |         # entry,residency,longest
            platform Q { cluster c { cores 1 cluster sleep off 1 W~ c|      # clock shared,core sleep,cluster sleep
            platform Q { cluster c { cores 1 } |                            # cluster,battery,device,unresolved
            """)
    void proposesWhatFits(String text, String expected) {
        String labels = proposals(text).stream()
                .filter(proposal -> proposal.kind() != Completion.Kind.TEMPLATE)
                .map(Completion.Proposal::label)
                .collect(Collectors.joining(","));
        assertEquals(expected, labels);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "task a wcet |",
                "task a wcet 1|",
                "task a wcet 1.|",
                "task a wcet 1|0 ms",
                "task a wcet 10 ms|",
                "task |",
                "task t|",
                "chain |",
                "task a core |",
                "resource |",
                "// ta|",
                "/* ta|"
            })
    void staysOutOfTheWay(String text) {
        assertEquals(List.of(), proposals("system S on P { " + text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "|",
                "system S on P { task a wcet 1 ms period 9 ms~|~}",
                "platform Q {~|~}",
                "platform Q { cluster c { cores 1 idle 1 mW base 1 mW~|~} }"
            })
    void everyTemplateGivesAValidModel(String text) {
        List<Completion.Proposal> templates = proposals(text).stream()
                .filter(proposal -> proposal.kind() == Completion.Kind.TEMPLATE)
                .toList();
        assertFalse(templates.isEmpty());
        String first = "system First on P { task a wcet 1 ms period 9 ms }\n";
        for (Completion.Proposal template : templates) {
            String written = template.plainText() + (template.label().contains("sleep") ? " level 1 GHz 1 W" : "");
            assertEquals(
                    List.of(),
                    Models.findings(
                            Models.PLATFORM + first + text.replace('~', '\n').replace("|", written)),
                    template::label);
        }
    }
}
