package org.hms.dsl.ide;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Room;
import org.hms.scheduler.model.Specification;

/** How much a task may grow, for its hover. That takes several solves, so the latest question's search goes on in the background. */
final class RoomFacts {
    private static final long PATIENCE_MILLIS = 500;
    private static final MathContext DIGITS = new MathContext(3, RoundingMode.DOWN);
    private static final Cache<Question, FutureTask<Optional<Room>>> SEARCHES =
            CacheBuilder.newBuilder().maximumSize(64).build();

    private record Question(Specification system, String task) {}

    private RoomFacts() {}

    static Optional<String> of(Specification system, String task) {
        if (system.jobCount().doubleValue() > LiveCheck.MOST_JOBS) {
            return Optional.empty();
        }
        try {
            return search(new Question(system, task))
                    .get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                    .map(RoomFacts::describe);
        } catch (TimeoutException | CancellationException e) {
            return Optional.of("Finding how much it may grow; look again in a moment");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        }
    }

    private static synchronized FutureTask<Optional<Room>> search(Question question) {
        SEARCHES.asMap()
                .entrySet()
                .removeIf(other ->
                        !other.getKey().equals(question) && other.getValue().cancel(false));
        return SEARCHES.asMap().computeIfAbsent(question, RoomFacts::start);
    }

    private static FutureTask<Optional<Room>> start(Question question) {
        AtomicBoolean ended = new AtomicBoolean();
        FutureTask<Optional<Room>> search =
                new FutureTask<>(() -> Scheduler.room(question.system(), question.task(), ended::get)) {
                    @Override
                    protected void done() {
                        ended.set(true);
                    }
                };
        Thread thread = new Thread(search, "HMS room");
        thread.setDaemon(true);
        thread.start();
        return search;
    }

    private static String describe(Room room) {
        Rational factor = room.factor();
        return (factor == null
                        ? "No table was found, however short it is. "
                        : "This system by itself has a verified table with ×"
                                + factor.toDecimal(DIGITS).stripTrailingZeros().toPlainString() + " its wcet. ")
                + room.cause();
    }
}
