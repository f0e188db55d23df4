package org.hms.scheduler.internal.search;

/** List schedules with one level for each cluster. */
final class LevelStrategy implements Strategy {
    @Override
    public String name() {
        return "list schedules by level";
    }

    @Override
    public boolean appliesTo(Search search) {
        return AnnealingStrategy.serves(search);
    }

    @Override
    public void run(Search search) {
        search.sequencings().withBest().ifPresent(sequencing -> {
            sequencing.chooseLevels();
            search.offer(sequencing.slices());
        });
    }
}
