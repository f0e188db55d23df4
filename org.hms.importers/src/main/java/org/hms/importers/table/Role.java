package org.hms.importers.table;

import java.util.List;

/** What a table's column can mean, with its usual headings: the surest first, without spaces. One after a ~
 * may be any word of a longer heading. */
public enum Role {
    NAME("name taskname task threadname thread process runnable job taskid tid pid id label"),
    WCET("wcet worstcaseexecutiontime worstcaseexecution wcetime maxexecutiontime executiontimemax"
            + " maxexectime cmax maxtime executiontime execution exectime exec cost computationtime"
            + " computation computetime runtime bursttime burst budget duration worstcase c ci e ei ~wcet ~execution"),
    TYPICAL("typical acet"),
    WAITS("waits waitafter delayafter"),
    CYCLES("cycles wcec worstcasecycles"),
    PERIOD("period periode periodtime cycletime interval t ti ~period p pi"),
    RATE("rate frequency freq"),
    GAP(
            "gap mininterarrivaltime minimuminterarrivaltime mininterarrival minimuminterarrival minperiod minimumperiod minseparation mindistance interarrival mit miat"),
    DEADLINE("deadline relativedeadline reldeadline dl d di ~deadline"),
    RESPONSE_LIMIT("maxresponsetime maximumresponsetime responsetimemax responsetimelimit responselimit"),
    ABSOLUTE_DEADLINE("absolutedeadline absdeadline"),
    OFFSET("offset phase arrival arrivaltime release releasetime initialoffset o oi phi ~offset ~phase"),
    KIND("type tasktype kind activation"),
    ID("id taskid tid no nr number index"),
    AFTER("after predecessors predecessor preds pred dependson dependencies precededby runsafter"),
    CORE(
            "core cpu cpucore coreid cpuid processor processorid affinity cpuaffinity coreaffinity allowedcores cpus cluster"),
    RESOURCES("uses mutex mutexes lock locks semaphore semaphores resource resources sharedresource sharedresources"),
    PREEMPTIBLE("preemptible preemptable preemptive"),
    NONPREEMPTIVE("nonpreemptive nonpreemptible nonpreemptable"),
    JITTER("startjitter allowedjitter maxjitter jittermax jitterlimit jitter"),
    RELEASE_JITTER("releasejitter activationjitter arrivaljitter"),
    ARRIVAL("arrival arrivaltime release releasetime time timestamp t"),

    CLUSTER("cluster clustername domain policy cpu core coretype"),
    FREQUENCY("frequency freq cpufreq clock clockspeed f ~frequency ~freq"),
    POWER(
            "power activepower busypower corepower averagepower avgpower measuredpower ~power p current supplycurrent idd icc ~current"),
    VOLTAGE("voltage supplyvoltage volt vdd vcc v ~voltage"),
    IDLE("idle idlepower idlecurrent"),
    CORES("cores corecount numcores ncores"),
    PERFORMANCE("performance perf coremarksmhz coremarkmhz dmipsmhz"),
    STATE("state sleepstate sleep idlestate powerstate mode powermode"),
    ENTRY("entry entrytime entrylatency"),
    EXIT("exit exittime exitlatency wakeup wakeuptime wakeuplatency waketime"),
    RESIDENCY("residency minresidency minimumresidency targetresidency breakeven breakeventime");

    final List<String> headings;

    Role(String headings) {
        this.headings = List.of(headings.split(" ", -1));
    }
}
