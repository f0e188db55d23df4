package org.hms.scheduler.internal.search;

/** Any valid table, by list scheduling at full speed and local repair. */
record FirstTableStrategy(boolean patient) implements Strategy {
    @Override
    public String name() {
        return patient ? "list schedule, repaired" : "list schedule";
    }

    /** The quick one serves whoever needs a table soon; the patient one runs when all else has failed. */
    @Override
    public boolean appliesTo(Search search) {
        if (!search.isOwnMethod() || search.hasTable()) {
            return false;
        }
        return patient
                ? search.aim() != Aim.QUICK_TABLE
                : search.aim().compareTo(Aim.ANY_TABLE) <= 0
                        || search.budget().left().isPresent()
                        || search.isOrdered();
    }

    @Override
    public void run(Search search) {
        search.sequencings().findFirst(patient);
    }
}
