package org.qsdp.job.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.io.Instance;
import org.qsdp.io.format.Formats;
import org.qsdp.option.OptionValues;

class InputFormatTest {
  @TempDir Path folder;

  @Test
  void theGivenFormatHoldsForNamedFilesAndForNamesThatShowNone() throws IOException {
    Files.writeString(folder.resolve("plink.ld"), " SNP_A SNP_B R\n rs1 rs2 0.25\n");
    Files.writeString(folder.resolve("own.json"), "{\"matrix\": [[1]]}");
    Files.writeString(folder.resolve("~$book.xlsx"), "the name of whoever has it open");
    OptionValues text = OptionValues.NONE.with(Formats.INPUT_FORMAT, "csv");

    assertThat(Planned.instances(folder, OptionValues.NONE)).hasSize(1);
    assertThat(Planned.instances(folder, text))
        .map(instance -> instance.identity().id() + Planned.problem(instance).labels())
        .containsExactly("own[]", "plink[rs1, rs2]");
    assertThat(Planned.instances(folder.resolve("own.json"), text).get(0))
        .isInstanceOf(Instance.Refused.class);
  }
}
