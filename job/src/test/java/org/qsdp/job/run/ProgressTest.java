package org.qsdp.job.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.qsdp.job.worker.Outcome;

class ProgressTest {
  private final StringWriter text = new StringWriter();
  private Instant now = Instant.EPOCH;

  @Test
  void aLogGetsFewLines() {
    run(false);

    assertThat(text.toString().lines())
        .hasSizeBetween(10, 15)
        .first()
        .isEqualTo("50 of 6,000 done, 5 failed, about 10 min left");
    assertThat(text.toString()).doesNotContain("\r");
  }

  @Test
  void aTerminalGetsOneLineThatIsRewritten() {
    run(true);

    assertThat(text.toString())
        .contains("\r\033[K5,700 of 6,000 done, 570 failed, about 30 s left\r")
        .doesNotContain("\n");
  }

  /** Ten minutes, with a batch each second. */
  private void run(boolean terminal) {
    Progress progress = new Progress(new PrintWriter(text), terminal, () -> now);
    progress.begin(6000, 0, 0, 600);
    for (int batch = 0; batch < 600; batch++) {
      now = now.plusSeconds(1);
      progress.add(new Outcome(batch, Outcome.End.WRITTEN, 10, 1, 1, ""), 1);
      progress.show();
    }
  }
}
