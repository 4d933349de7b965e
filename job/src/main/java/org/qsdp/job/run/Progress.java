package org.qsdp.job.run;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.qsdp.job.Terminal;
import org.qsdp.job.worker.Outcome;

/** Shows how far a run is: one updating line on a terminal, and a line now and then in a log. */
public final class Progress {
  private static final Duration TERMINAL_INTERVAL = Duration.ofMillis(250);
  private static final Duration FIRST_LOG_INTERVAL = Duration.ofSeconds(5);
  private static final Duration LONGEST_LOG_INTERVAL = Duration.ofMinutes(1);

  /** Until this share of the work is done, the time so far says nothing about the time left. */
  private static final double ENOUGH_TO_JUDGE = 0.005;

  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintWriter out;
  private final boolean terminal;
  private final Supplier<Instant> clock;
  private Instant start;
  private Instant shown;
  private Duration interval;
  private long expected;
  private long done;
  private long failed;
  private double costDone;
  private double costLeft;

  /** Progress that is shown on this writer, which may be a terminal. */
  public Progress(PrintWriter out, boolean terminal, Supplier<Instant> clock) {
    this.out = out;
    this.terminal = terminal;
    this.clock = clock;
    start = clock.get();
    shown = start;
    interval = terminal ? TERMINAL_INTERVAL : FIRST_LOG_INTERVAL;
  }

  /** Starts the clock, with the rows of earlier attempts and the cost of what is left. */
  void begin(long expectedRows, long earlierRows, long earlierFailed, double cost) {
    start = clock.get();
    shown = start;
    expected = expectedRows;
    done = earlierRows;
    failed = earlierFailed;
    costLeft = cost;
  }

  void add(Outcome outcome, double cost) {
    done += outcome.rows();
    failed += outcome.failed();
    costDone += cost;
    costLeft -= cost;
  }

  /** Shows the line, if it is due. */
  void show() {
    Instant now = clock.get();
    if (Duration.between(shown, now).compareTo(interval) < 0) {
      return;
    }
    shown = now;
    if (terminal) {
      out.print(CLEAR_LINE + line(now));
    } else {
      out.println(line(now));
      interval = Collections.min(List.of(interval.multipliedBy(2), LONGEST_LOG_INTERVAL));
    }
    out.flush();
  }

  /** Prints a line that stays. */
  void say(String line) {
    clear();
    out.println(Terminal.line(line));
    out.flush();
  }

  /** Prints the stack trace of a bug. */
  void trace(Throwable bug) {
    clear();
    bug.printStackTrace(out);
    out.flush();
  }

  void clear() {
    if (terminal) {
      out.print(CLEAR_LINE);
      out.flush();
    }
  }

  private String line(Instant now) {
    String counts =
        String.format(
            Locale.ROOT, "%,d of %,d done, %,d failed", done, Math.max(done, expected), failed);
    if (costDone <= ENOUGH_TO_JUDGE * costLeft) {
      return counts;
    }
    double elapsed = Duration.between(start, now).toMillis() / 1e3;
    return counts + ", about " + describe(elapsed * Math.max(0, costLeft) / costDone) + " left";
  }

  private static String describe(double seconds) {
    if (seconds < 100) {
      return Math.round(seconds) + " s";
    }
    return seconds < 6000
        ? Math.round(seconds / 60) + " min"
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }
}
