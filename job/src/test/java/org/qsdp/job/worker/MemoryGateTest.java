package org.qsdp.job.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.qsdp.job.testing.Patience;
import org.qsdp.problem.MemoryNeed;

@Timeout(120)
class MemoryGateTest {
  private static final long MIB = 1 << 20;

  private final MemoryGate gate =
      new MemoryGate(
          new MemoryBudget(100 * MIB, 100 * MIB, 80 * MIB, "More heap.", "More overhead."));
  private final MemoryGate.Pass first = gate.new Pass();

  @Test
  void aNeedPastTheShareIsRefusedWithTheSettingToRaise() {
    assertThat(first.reserve(new MemoryNeed(MIB, 81 * MIB)))
        .contains(
            "The problem needs 81.0 MiB for its matrices and a task has 80.0 MiB. More overhead.");
    assertThat(first.reserve(new MemoryNeed(101 * MIB, 0)).orElseThrow()).endsWith("More heap.");
    assertThat(first.reserve(new MemoryNeed(100 * MIB, 80 * MIB))).isEmpty();
  }

  @Test
  void anInstanceWaitsForMemoryThatAnotherHolds() throws Exception {
    first.reserve(new MemoryNeed(10 * MIB, 0));
    first.reserve(new MemoryNeed(60 * MIB, 0));

    assertWaitsForTheFirst(second -> second.reserve(new MemoryNeed(60 * MIB, 0)));
  }

  @Test
  void aSuspectWaitsToBeAlone() throws Exception {
    first.enter(false);

    assertWaitsForTheFirst(second -> second.enter(true));
  }

  private void assertWaitsForTheFirst(Consumer<MemoryGate.Pass> action) throws Exception {
    Thread second = new Thread(() -> action.accept(gate.new Pass()));
    second.start();
    Patience.until(
        "the second task", () -> second.getState() == Thread.State.WAITING || !second.isAlive());
    assertThat(second.isAlive()).isTrue();
    first.leave();
    second.join();
  }
}
