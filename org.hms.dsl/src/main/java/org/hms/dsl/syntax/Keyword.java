package org.hms.dsl.syntax;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hms.dsl.hms.Statement;

/**
 * The table of the language's keywords. Syntax errors, checks, the formatter, completion, hovers and the outline all
 * read it, so a new word needs a rule in the grammar, a row here, and its meaning in the lowering.
 *
 * <p>A row gives the {@link Form}; an example, whose parts in square brackets make it a template; the meaning; whether
 * it may repeat; and the blocks in which it may stand. A word that only joins the parts of a form stands in none.
 */
public enum Keyword {
    PLATFORM(
            "platform NAME {",
            "platform Board { ... }",
            "A chip: one or more clusters of cores.",
            Repeats.FREELY,
            Block.FILE),
    SYSTEM(
            "system NAME on PLATFORM { | system NAME extends SYSTEM on PLATFORM { | system NAME extends SYSTEM {",
            "system Drone on Board { ... }",
            "Tasks on a platform. Each system gets a schedule table.",
            Repeats.FREELY,
            Block.FILE),
    MODES(
            "modes NAME {",
            "modes Flight { ... }",
            "Systems that one program runs, one at a time, and the changes between them.",
            Repeats.FREELY,
            Block.FILE),
    MODE(
            "mode SYSTEM ? share #",
            "mode Active share 20 %",
            "A system that is one of the modes. The first is the one that starts.",
            Repeats.PER_TARGET,
            Block.MODES),
    CHANGE(
            "change SYSTEM -> SYSTEM within #",
            "change Resting -> Active within 100 ms",
            "A change of mode that the program may ask for.",
            Repeats.PER_TARGET,
            Block.MODES),
    CONST(
            "const NAME = #",
            "const SAMPLE = 100 Hz",
            "A named value. It can stand wherever a quantity can, also in + - * / and brackets.",
            Repeats.FREELY,
            Block.FILE),
    CLUSTER(
            "cluster NAME {",
            "cluster big { ... }",
            "Identical cores, with either levels or a range of frequencies.",
            Repeats.FREELY,
            Block.PLATFORM),
    BATTERY(
            "battery #",
            "battery 300 mWh",
            "The energy that the battery holds. With it, HMS gives each system's battery life.",
            Repeats.NEVER,
            Block.PLATFORM),
    DEVICE(
            "device NAME ? #",
            "device spi 2 mW",
            "Something that works while no core does, such as a DMA channel, with its power. It serves one wait at a time.",
            Repeats.FREELY,
            Block.PLATFORM),
    FORBIDS(
            "forbids SLEEP on CLUSTER",
            "forbids stop on cpu",
            "That sleep state is not entered while the device is held.",
            Repeats.FREELY,
            Block.DEVICE),
    CORES("cores #", "cores 4", "How many cores the cluster has.", Repeats.NEVER, Block.CLUSTER),
    IDLE(
            "idle #",
            "idle 12 mW",
            "The power of one core that is awake and runs nothing. 0 if left out.",
            Repeats.NEVER,
            Block.CLUSTER),
    PERFORMANCE(
            "performance #",
            "performance 0.5",
            "Work per cycle, relative to the other clusters. 1 if left out.",
            Repeats.NEVER,
            Block.CLUSTER),
    CLOCK_SHARED(
            "clock shared",
            "clock shared",
            "All cores of the cluster run at one frequency. Otherwise each has its own.",
            Repeats.NEVER,
            Block.CLUSTER),
    SWITCH(
            "switch #",
            "switch 40 us",
            "The time that a frequency change takes, its timer interrupt included. 0 if left out.",
            Repeats.NEVER,
            Block.CLUSTER),
    LEVEL(
            "level # # ? #",
            "level [800] MHz [300] mW",
            "An operating point: a frequency, one busy core's power at it and, if you like, its voltage.",
            Repeats.FREELY,
            Block.CLUSTER),
    RANGE(
            "range # to # power # * speed ^ # ? + #",
            "range [200] MHz to [1000] MHz power [400] mW * speed ^ [2.5] + [30] mW",
            "Any frequency between two ends, with a curve for the power. It stands in place of levels.",
            Repeats.NEVER,
            Block.CLUSTER),
    BASE(
            "base #",
            "base 65 mW",
            "The cluster's own power while it is awake, on top of its cores'. 0 if left out.",
            Repeats.NEVER,
            Block.CLUSTER),
    CORE_SLEEP(
            "core sleep NAME #",
            "core sleep [off] [0] mW entry [100] us exit [200] us residency [1] ms",
            "A state in which an idle core draws this power in place of its idle power.",
            Repeats.FREELY,
            Block.CLUSTER),
    CLUSTER_SLEEP(
            "cluster sleep NAME #",
            "cluster sleep [down] [0] mW entry [400] us exit [600] us residency [3] ms",
            "A state in which the cluster draws this power in place of its base power, while all its cores rest.",
            Repeats.FREELY,
            Block.CLUSTER),
    ENTRY(
            "entry #",
            "entry 300 us",
            "The time that it takes to enter the state. 0 if left out.",
            Repeats.NEVER,
            Block.SLEEP),
    EXIT(
            "exit #",
            "exit 1200 us",
            "The time that it takes to wake from the state. 0 if left out.",
            Repeats.NEVER,
            Block.SLEEP),
    RESIDENCY(
            "residency #",
            "residency 3 ms",
            "The length of a sleep, entry and exit included, that costs as much as staying awake."
                    + " Their sum if left out.",
            Repeats.NEVER,
            Block.SLEEP),
    LONGEST(
            "longest #",
            "longest 2 s",
            "The longest sleep that the state's timer allows. Any length if left out.",
            Repeats.NEVER,
            Block.SLEEP),
    TASK(
            "task NAME",
            "task [name] wcet [1] ms period [10] ms",
            "A periodic task. Job k is released at offset + k × period.",
            Repeats.FREELY,
            Block.SYSTEM),
    JOB(
            "job NAME",
            "job [name] wcet [1] ms arrival [0] ms deadline [10] ms",
            "A single job, with an arrival and a deadline.",
            Repeats.FREELY,
            Block.SYSTEM),
    SPORADIC(
            "sporadic NAME",
            "sporadic [name] wcet [1] ms gap [20] ms deadline [10] ms",
            "A task whose jobs arrive at any time, but at least a gap apart. The table reserves slots for it.",
            Repeats.FREELY,
            Block.SYSTEM),
    INTERRUPT(
            "interrupt NAME",
            "interrupt uart wcet 5 us gap 1 ms",
            "A routine that comes at any times at least a gap apart, and preempts every task on its core.",
            Repeats.FREELY,
            Block.SYSTEM),
    TICK(
            "tick #",
            "tick 1 us",
            "The table's time grain, as a time or as the timer's frequency. 1 ns if left out.",
            Repeats.NEVER,
            Block.SYSTEM),
    DISPATCH(
            "dispatch #",
            "dispatch 2 us",
            "The time lost whenever a core starts or resumes a job. 0 if left out.",
            Repeats.NEVER,
            Block.SYSTEM),
    MIGRATION(
            "migration #",
            "migration 20 us",
            "The further time lost when a job last ran on another core. 0 if left out.",
            Repeats.NEVER,
            Block.SYSTEM),
    MARGIN(
            "margin #",
            "margin 10 %",
            "Every job and interrupt may take this much longer than its wcet. 0 if left out.",
            Repeats.NEVER,
            Block.SYSTEM),
    CHAIN(
            "chain NAME TASK ? -> TASK",
            "chain [name] [first] -> [last] reaction [100] ms",
            "A path that data takes through tasks. Each job reads at its start and writes at its end.",
            Repeats.FREELY,
            Block.SYSTEM),
    CHANNEL(
            "channel NAME",
            "channel motion type motion_t from fuse to log",
            "Data that one periodic task writes and others read, without locks and never torn.",
            Repeats.FREELY,
            Block.SYSTEM),
    RESOURCE(
            "resource NAME",
            "resource bus",
            "Something that one job holds at a time, such as a bus. Tasks name it with 'uses'.",
            Repeats.FREELY,
            Block.SYSTEM),
    ALL_PINNED("all pinned", "all pinned", "Every task stays on one core.", Repeats.NEVER, Block.SYSTEM),
    ALL_NONPREEMPTIVE(
            "all nonpreemptive",
            "all nonpreemptive",
            "Every job runs to its end on the core where it starts.",
            Repeats.NEVER,
            Block.SYSTEM),
    ALL_TYPICAL(
            "all typical #",
            "all typical 40 %",
            "The typical share of its wcet for each task that states none.",
            Repeats.NEVER,
            Block.SYSTEM),
    WITHOUT(
            "without TASK",
            "without log",
            "Leaves out a task, interrupt, chain, channel or resource of the system that this one extends.",
            Repeats.PER_TARGET,
            Block.SYSTEM),
    UNRESOLVED(
            "unresolved \"",
            "unresolved \"The time of task vision is not known.\"",
            "Something that the model still lacks, such as what an import could not say. It is an error until you delete it.",
            Repeats.FREELY,
            Block.SYSTEM,
            Block.PLATFORM),
    WCET(
            "wcet # ? at #",
            "wcet 1 ms at 800 MHz",
            "The worst-case execution time at the frequency after 'at'. Without one, it is the time at the top frequency of the fastest core.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC,
            Block.INTERRUPT),
    CYCLES(
            "cycles #",
            "cycles 4000000",
            "The worst-case number of cycles on a core of performance 1, in place of wcet.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC,
            Block.INTERRUPT),
    PERIOD("period #", "period 10 ms", "The time from one release to the next.", Repeats.NEVER, Block.TASK),
    RATE(
            "rate #",
            "rate 400 Hz",
            "Releases per second, in place of period. The period is exactly 1 / rate.",
            Repeats.NEVER,
            Block.TASK),
    GAP("gap #", "gap 10 ms", "The least time between two arrivals.", Repeats.NEVER, Block.SPORADIC, Block.INTERRUPT),
    ARRIVAL("arrival #", "arrival 3 ms", "When the single job is released.", Repeats.NEVER, Block.JOB),
    DEADLINE(
            "deadline #",
            "deadline 5 ms",
            "The time from a job's release until it must be done. It defaults to the period and may exceed it.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC,
            Block.INTERRUPT),
    OFFSET("offset #", "offset 2 ms", "When the first job is released. 0 if left out.", Repeats.NEVER, Block.TASK),
    TAKES(
            "takes # on CLUSTER",
            "takes 9 ms on little",
            "The execution time on one cluster at its top frequency, in place of what its speed would give.",
            Repeats.PER_TARGET,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC,
            Block.INTERRUPT),
    ONLY_ON(
            "only on CLUSTER",
            "only on big",
            "The task runs on that cluster alone.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC,
            Block.INTERRUPT),
    AFTER(
            "after TASK ? waits # ? for DEVICE",
            "after gyro",
            "Each job waits for the end of the latest job of that task that is released at or before"
                    + " its own release.",
            Repeats.PER_TARGET,
            Block.TASK,
            Block.JOB),
    USES(
            "uses RESOURCE",
            "uses bus",
            "Each job holds the resource from its start to its end, so no other job that uses it overlaps.",
            Repeats.PER_TARGET,
            Block.TASK,
            Block.JOB),
    NONPREEMPTIVE(
            "nonpreemptive",
            "nonpreemptive",
            "Each job runs to its end on the core where it starts. Its frequency may change.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB),
    PINNED(
            "pinned",
            "pinned",
            "All jobs run on one core, which the solver chooses.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC),
    CORE(
            "core #",
            "core 0",
            "All jobs run on this core. It counts from 0 in the cluster that 'only on' names, or in"
                    + " the only cluster.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC,
            Block.INTERRUPT),
    START_JITTER(
            "start jitter #",
            "start jitter 5 us",
            "The most by which the delays from release to start may differ among the task's jobs.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB),
    DRAWS(
            "draws # on CLUSTER",
            "draws 900 mW on big",
            "A core's power while it runs this task at the cluster's top frequency. The power above"
                    + " idle at other frequencies is scaled alike.",
            Repeats.PER_TARGET,
            Block.TASK,
            Block.JOB,
            Block.SPORADIC),
    TYPICAL(
            "typical #",
            "typical 40 %",
            "The time that a job usually takes, in the terms of its wcet or as a share of it. The table is then planned for its typical energy.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB),
    NEEDS(
            "needs #",
            "needs 48 MHz",
            "The task runs at this frequency or a higher one.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB),
    NEEDS_EXACTLY(
            "needs exactly #",
            "needs exactly 48 MHz",
            "The task runs at this frequency alone.",
            Repeats.NEVER,
            Block.TASK,
            Block.JOB),
    PRIORITY(
            "priority #",
            "priority 1",
            "It preempts the interrupts that have a lower number. 0 if left out.",
            Repeats.NEVER,
            Block.INTERRUPT),
    REACTION(
            "reaction #",
            "reaction 2 ms",
            "A bound on the time from a change of the chain's input to the first output that shows it.",
            Repeats.NEVER,
            Block.CHAIN),
    AGE(
            "age #",
            "age 1 ms",
            "A bound on how old the input behind an output of the chain is when that output is written.",
            Repeats.NEVER,
            Block.CHAIN),
    AT(
            "at",
            "at 800 MHz",
            "The frequency at which the wcet holds, on a cluster of the highest performance.",
            Repeats.FREELY),
    WAITS(
            "waits",
            "after ask waits 380 us",
            "The least time from the end of the awaited job to the start of this one. No core is busy meanwhile.",
            Repeats.FREELY),
    FOR(
            "for",
            "after ask waits 380 us for i2c",
            "The device that is held from the start of the awaited job until the wait is over.",
            Repeats.FREELY),
    EXTENDS(
            "extends SYSTEM",
            "extends Active",
            "The system has all that the other has. Where it names a member again, its own properties replace that member's.",
            Repeats.FREELY),
    ON("on", "on Board", "The system's platform follows, or one of that platform's clusters.", Repeats.FREELY),
    TO("to", "to 600 MHz", "The highest frequency of a range follows.", Repeats.FREELY),
    TYPE("type TYPE", "type motion_t", "The C type of the channel's value.", Repeats.NEVER, Block.CHANNEL),
    WRITER("from TASK", "from fuse", "The task that writes the channel.", Repeats.NEVER, Block.CHANNEL),
    READER(
            "to TASK",
            "to log",
            "A task that reads the channel. It gets the value of the writer's latest job that, by the table, has ended.",
            Repeats.PER_TARGET,
            Block.CHANNEL),
    LOGICAL(
            "logical",
            "logical",
            "A reader gets the value of the writer's latest job that is due by the reader's release, whatever the table.",
            Repeats.NEVER,
            Block.CHANNEL),
    SHARE("share", "mode Active share 20 %", "The mode's share of the time, for the battery's life.", Repeats.FREELY),
    WITHIN(
            "within",
            "change Resting -> Active within 100 ms",
            "The most time from a request for the change until it takes effect.",
            Repeats.FREELY),
    POWER("power", "power 400 mW", "One busy core's power as a function of its speed.", Repeats.FREELY),
    SPEED(
            "speed",
            "speed ^ 2",
            "Frequency times performance, over the platform's largest such product.",
            Repeats.FREELY);

    /** Whether a keyword may stand more than once in a block. */
    public enum Repeats {
        NEVER,
        /** Once for each cluster, task or resource that it names. */
        PER_TARGET,
        FREELY
    }

    /** Two ways to say one thing, of which a block has one. */
    private static final Map<Keyword, Keyword> ALTERNATIVES =
            pairs(WCET, CYCLES, PERIOD, RATE, LEVEL, RANGE, NEEDS, NEEDS_EXACTLY);

    /** What two kinds of task call the same thing. */
    private static final Map<Keyword, Keyword> COUNTERPARTS = pairs(PERIOD, GAP, OFFSET, ARRIVAL);

    private static final Map<String, Keyword> BY_WORDS = byWords();

    private final Form form;
    private final String example;
    private final String meaning;
    private final Repeats repeats;
    private final Set<Block> places;

    Keyword(String form, String example, String meaning, Repeats repeats, Block... places) {
        this.form = new Form(form);
        this.example = example;
        this.meaning = meaning;
        this.repeats = repeats;
        this.places = Set.of(places);
    }

    /** The keyword of these two words, else of the first alone, else one that the first is a part of. */
    public static Optional<Keyword> of(String word, String next) {
        return Optional.ofNullable(BY_WORDS.getOrDefault(word + " " + next, BY_WORDS.get(word)));
    }

    /** The keyword with which a statement is written; none for a stray word. */
    public static Optional<Keyword> of(Statement statement) {
        return statement.getKey() == null
                ? Optional.empty()
                : of(statement.getKey(), String.valueOf(statement.getSecond()));
    }

    public Form form() {
        return form;
    }

    /** Its one or two words, such as "only on". */
    public String phrase() {
        return form.phrase();
    }

    public String example() {
        return example.replace("[", "").replace("]", "");
    }

    /** The example with the parts that a user fills in in square brackets, if it has any. */
    public Optional<String> template() {
        return Optional.of(example).filter(text -> text.contains("["));
    }

    public String meaning() {
        return meaning;
    }

    public Repeats repeats() {
        return repeats;
    }

    public boolean standsIn(Block block) {
        return places.contains(block);
    }

    /** The first block in which it may stand; none for a word that only joins. */
    public Optional<Block> home() {
        return places.stream().min(Comparator.naturalOrder());
    }

    /** Whether it starts a line of its own, as a task does and its period does not. */
    public boolean startsStatement() {
        return places.stream().anyMatch(Block::holdsStatements);
    }

    /** The block of what it declares, if it declares a name or a text. */
    public Optional<Block> opens() {
        if (!form.parts().contains(Form.NAME) && !form.parts().contains(Form.TEXT)) {
            return Optional.empty();
        }
        return Optional.of(this == CORE_SLEEP || this == CLUSTER_SLEEP ? Block.SLEEP : Block.valueOf(name()));
    }

    /** What its reference at an index from 0 names. The last kind may repeat. */
    public Optional<Block> refersTo(int index) {
        return form.parts().stream()
                .filter(part -> Form.isName(part) && !part.equals(Form.NAME))
                .limit(index + 1L)
                .reduce((earlier, later) -> later)
                .map(Block::valueOf);
    }

    /** The other way to say the same thing, as {@code rate} is for {@code period}. */
    public Optional<Keyword> alternative() {
        return Optional.ofNullable(ALTERNATIVES.get(this));
    }

    /** The same thing in another kind of task, as {@code gap} is for {@code period}. */
    public Optional<Keyword> counterpart() {
        return Optional.ofNullable(COUNTERPARTS.get(this));
    }

    private static Map<Keyword, Keyword> pairs(Keyword... twoByTwo) {
        Map<Keyword, Keyword> partners = new HashMap<>();
        for (int i = 0; i < twoByTwo.length; i++) {
            partners.put(twoByTwo[i], twoByTwo[i ^ 1]);
        }
        return partners;
    }

    private static Map<String, Keyword> byWords() {
        Map<String, Keyword> found = new HashMap<>();
        for (Keyword keyword : values()) {
            found.put(keyword.phrase(), keyword);
        }
        for (Keyword keyword : values()) {
            for (String word : keyword.form.words()) {
                found.putIfAbsent(word, keyword);
            }
        }
        return found;
    }
}
