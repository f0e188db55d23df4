package org.hms.dsl.generator

import java.util.List

import static extension org.hms.dsl.generator.CNames.*

/** The C text that ties one table to the shared runtime: what it watches, and how it sleeps early. */
package class PortTemplates {
    val CTable table
    val String id

    package new(CTable table) {
        this.table = table
        this.id = table.system().name().identifier
    }

    /** The first mode is the application. */
    package def String symbol() {
        if (table === table.program().tables.get(0)) "hms_application" else "hms_mode_" + id
    }

    package def CharSequence mode() '''

        «program(true)»
    '''

    /** It needs the functions, the top frequencies and the requests, which modes share. */
    package def CharSequence program(boolean ofMode) '''
        #include "hms_runtime.h"
        «IF watches»
            #include "hms_limits.h"
        «ENDIF»
        «IF table.rests().isWanted()»
            #include "hms_rests.h"
        «ENDIF»

        «IF ofMode»
            extern const hms_function hms_functions[];
            extern const uint64_t hms_top_hz[];
            extern hms_request hms_requests[];
            extern const hms_modes hms_all_modes;

        «ENDIF»
        «IF watches»
            «limits»

        «ENDIF»
        «IF table.rests().isWanted()»
            «rests(table.rests())»

        «ENDIF»
        const hms_program «symbol» = {
            .table = &hms_table_«id»,
            .functions = hms_functions,
            .top_hz = hms_top_hz,
            .requests = hms_requests,
            .request_count = «table.program().timerCount()»u,
            .watch = «IF watches»&limits.watch«ELSE»NULL«ENDIF»,
            .rester = «IF table.rests().isWanted()»&rests.rester«ELSE»NULL«ENDIF»,
            .modes = «IF ofMode»&hms_all_modes«ELSE»NULL«ENDIF»,
        };
    '''

    private def CharSequence rests(CRests rests) '''
        «IF rests.hasHolds()»
            typedef struct {
                «FOR member : rests.holdRows.members()»
                    «member»
                «ENDFOR»
            } hold_row;
            «rests.holdArrays()»

            static void unpack_hold(const void *rows, uint32_t index, hms_sleep *into) {
                «FOR line : rests.holdRows.finding("hold_row")»
                    «line»
                «ENDFOR»
                into->start = «rests.holdRows.value("start")»;
                into->length = packed->length;
            }

        «ENDIF»
        «FOR core : table.cores()»
            «restStates("core_rests_" + core.number, rests.ofCore(core))»
            «restStates("cluster_rests_" + core.number, rests.ofCluster(core))»
        «ENDFOR»
        static const hms_rest_core rest_cores[] = {
            «FOR core : table.cores()»
                {«list("core_rests_" + core.number, rests.ofCore(core).size)», «list("cluster_rests_" + core.number, rests.ofCluster(core).size)», «rests.ticks(core.cluster.switchTime())»u, «rests.skips(core)»},
            «ENDFOR»
        };

        static const hms_rests rests = {{hms_rests_choose}, rest_cores, «rests.ticks(table.system().dispatch())»u, «IF rests.hasHolds()»unpack_hold«ELSE»NULL«ENDIF»};
    '''

    private def CharSequence restStates(String name, List<String> states) '''
        «IF !states.empty»
            static const hms_rest_state «name»[] = {
                «FOR state : states»
                    {«state»},
                «ENDFOR»
            };

        «ENDIF»
    '''

    private def String list(String name, int count) {
        if (count == 0) "{NULL, 0u}" else "{" + name + ", " + count + "u}"
    }

    private def boolean watches() {
        table.limits().exists[it !== null]
    }

    private def CharSequence limits() '''
        «FOR limit : table.limits().filterNull»
            static hms_limit_state limit_state_«limit.task»;
            «IF limit.queue > 0»
                static hms_due queue_«limit.task»[«limit.queue»];
            «ENDIF»
            static const hms_limit limit_«limit.task» = {«limit.times()», &limit_state_«limit.task», «IF limit.queue > 0»queue_«limit.task»«ELSE»NULL«ENDIF», «limit.queue»u};

        «ENDFOR»
        static const hms_limit *const task_limits[] = {
            «FOR limit : table.limits()»
                «IF limit === null»NULL«ELSE»&limit_«limit.task»«ENDIF»,
            «ENDFOR»
        };

        static const hms_limits limits = {{hms_limits_start, hms_limits_see}, task_limits, «table.program().tasks.size»u};
    '''
}
