package org.qsdp.job.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qsdp.io.Admission;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.job.plan.Loading;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.plan.Workload;
import org.qsdp.job.storage.Storage;
import org.qsdp.option.OptionValues;
import org.qsdp.problem.NcmProblem;

/** Reads input as {@code solve} does, without solving it. */
final class Planned {
  private Planned() {}

  static List<Instance> instances(Path input, OptionValues options) throws IOException {
    Storage storage = Storage.fromSystem();
    Workload workload =
        InputPlanner.plan(
                storage,
                List.of(input.toString()),
                storage.at(input + "-out"),
                new SolveOptions(options))
            .workload();
    List<Instance> instances = new ArrayList<>();
    for (int unit = 0; unit < workload.size(); unit++) {
      try (InstanceReader slice =
          workload.open(unit, new Loading(storage::at, options, Admission.ANY))) {
        for (Optional<Instance> next = slice.next(); next.isPresent(); next = slice.next()) {
          instances.add(next.get());
        }
      }
    }
    return instances;
  }

  static NcmProblem problem(Instance instance) {
    assertThat(instance).isInstanceOf(Instance.Loaded.class);
    return (NcmProblem) ((Instance.Loaded) instance).problem();
  }
}
