package org.qsdp.job.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fuzzer's checks on a fixed set of damaged files, quick enough for every build. */
class DamagedParquetTest {
  private static final int TRIES_A_SEED = Integer.getInteger("fuzz.tries", 200);

  @Test
  void aDamagedFileIsReadOrRefused(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    for (byte[] seed : ParquetFuzzer.seeds(folder)) {
      assertThat(ParquetFuzzer.isRead(seed)).isTrue();
      int refused = 0;
      for (int i = 0; i < TRIES_A_SEED; i++) {
        byte[] input = seed.clone();
        for (int edits = random.nextInt(3); edits >= 0; edits--) {
          // The last few thousand bytes are all of a small file, and what matters of a large one.
          int place = input.length - 1 - random.nextInt(Math.min(input.length, 6000));
          input[place] = (byte) (random.nextBoolean() ? random.nextInt() : input[place] + 1);
        }
        refused += ParquetFuzzer.isRead(input) ? 0 : 1;
      }
      assertThat(refused).isStrictlyBetween(0, TRIES_A_SEED);
    }
  }
}
