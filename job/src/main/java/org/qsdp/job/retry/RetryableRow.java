package org.qsdp.job.retry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.qsdp.job.output.ResultsFile;
import org.qsdp.job.output.ResultsPart;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.problem.Status;

/**
 * A row whose failure the surroundings can have caused. Each file of results lists its own in its
 * footer, so the list is replaced together with the rows.
 *
 * @param place the row's place in its file, from 0
 */
public record RetryableRow(long place, Status status, Origin origin) {
  /** The footer's key, which ends in the version of the format: a line of five words a row. */
  private static final String KEY = "retryable.1";

  /** How the messages say that a file, or a table that it names, was missing or forbidden. */
  private static final Pattern UNREADABLE =
      Pattern.compile(" cannot be read: |There is no readable file ");

  /** Whether another try may give the row's instance a different status. */
  public static boolean isRetryable(ResultRow row) {
    return switch (row.status()) {
      case TOO_LARGE, CRASHED, TIME_LIMIT -> true;
      case INVALID_INPUT -> UNREADABLE.matcher(row.get(Column.MESSAGE)).find();
      default -> false;
    };
  }

  /** Puts the list in the footer of a file that is being written. */
  public static void write(List<RetryableRow> rows, ResultsFile file) {
    if (!rows.isEmpty()) {
      file.setProperty(
          KEY, rows.stream().map(RetryableRow::line).collect(Collectors.joining("\n")));
    }
  }

  /** The list in a file's footer, by place. */
  public static List<RetryableRow> read(ResultsPart part) throws IOException {
    return part.property(KEY).orElse("").lines().map(RetryableRow::parse).toList();
  }

  private String line() {
    String source = URLEncoder.encode(origin.source(), UTF_8);
    return place + " " + status + " " + origin.from() + " " + origin.to() + " " + source;
  }

  private static RetryableRow parse(String line) {
    String[] words = line.split(" ", -1);
    String source = URLDecoder.decode(words[4], UTF_8);
    Origin origin = new Origin(source, Long.parseLong(words[2]), Long.parseLong(words[3]));
    return new RetryableRow(Long.parseLong(words[0]), Status.valueOf(words[1]), origin);
  }
}
