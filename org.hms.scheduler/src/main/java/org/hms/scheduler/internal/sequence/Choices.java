package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The random choices that make up a move, with odds that follow results. Each option is drawn more often the more its moves have gained for
 * their effort of late, as in adaptive large neighbourhood search (Ropke and Pisinger, 2006). Effort is counted in steps, so a seed still fixes
 * every draw.
 */
final class Choices {
    /** The odds are set anew after so many moves, and the results so far then lose some weight. */
    private static final int MOVES_PER_UPDATE = 256;

    private static final double MEMORY = 0.97;

    /** No option's odds go further than this factor from its first ones, so one that pays seldom but well is still tried. */
    private static final double MOST_CHANGE = 4;

    /** An option counts as average for this part of its choice's effort, so that a few lucky moves say little. */
    private static final double DOUBT = 0.01;

    /** One choice among numbered options. */
    final class Choice {
        private final double[] first;
        private final double[] gain;
        private final double[] effort;

        /** By option, the sum of the odds up to it. */
        private final double[] upTo;

        private Choice(double[] odds) {
            first = odds;
            gain = new double[odds.length];
            effort = new double[odds.length];
            upTo = odds.clone();
            Arrays.parallelPrefix(upTo, Double::sum);
        }

        int draw() {
            double point = random.nextDouble() * upTo[upTo.length - 1];
            int option = 0;
            while (option < upTo.length - 1 && upTo[option] <= point) {
                option++;
            }
            if (count < drawn.length) {
                drawn[count] = this;
                options[count++] = option;
            }
            return option;
        }

        /** For a choice of two: whether the first is drawn. */
        boolean holds() {
            return draw() == 0;
        }

        private void update() {
            double gains = 0;
            double efforts = 0;
            for (int option = 0; option < first.length; option++) {
                gains += gain[option];
                efforts += effort[option];
            }
            double sum = 0;
            for (int option = 0; option < first.length && gains > 0; option++) {
                double ratio = (gain[option] / gains + DOUBT) / (effort[option] / efforts + DOUBT);

                sum += first[option] * Math.max(1 / MOST_CHANGE, Math.min(MOST_CHANGE, ratio));
                upTo[option] = sum;
                gain[option] *= MEMORY;
                effort[option] *= MEMORY;
            }
        }
    }

    private final SplittableRandom random;
    private final List<Choice> all = new ArrayList<>();

    /** What the move in the making has drawn. */
    private final Choice[] drawn = new Choice[32];

    private final int[] options = new int[drawn.length];
    private int count;
    private int moves;

    Choices(SplittableRandom random) {
        this.random = random;
    }

    /** A new choice whose options start with these odds. */
    Choice of(double... odds) {
        all.add(new Choice(odds));
        return all.get(all.size() - 1);
    }

    /** Gives all that was drawn since the last call the move's result. */
    void credit(double gain, long effort) {
        while (count > 0) {
            Choice choice = drawn[--count];
            choice.gain[options[count]] += gain;
            choice.effort[options[count]] += effort;
        }
        if (++moves % MOVES_PER_UPDATE == 0) {
            all.forEach(Choice::update);
        }
    }
}
