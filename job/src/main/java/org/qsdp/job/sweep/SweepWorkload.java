package org.qsdp.job.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.qsdp.io.Identity;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.job.plan.Loading;
import org.qsdp.job.plan.Solutions;
import org.qsdp.job.plan.Workload;
import org.qsdp.option.NcmOptions;
import org.qsdp.problem.Settings;

/** The instances of a sweep, numbered cell by cell. Its size does not grow with the repeats. */
final class SweepWorkload implements Workload {
  private static final long serialVersionUID = 1L;

  private final String source;
  private final Cell[] cells;

  /** The first unit of each cell, and then the number of units. */
  private final int[] starts;

  SweepWorkload(String source, List<Cell> cells) {
    this.source = source;
    this.cells = cells.toArray(Cell[]::new);
    this.starts = new int[cells.size() + 1];
    for (int k = 0; k < cells.size(); k++) {
      starts[k + 1] = starts[k] + cells.get(k).repeats();
    }
  }

  @Override
  public int size() {
    return starts[cells.length];
  }

  @Override
  public double cost(int unit) {
    return cell(unit).cost();
  }

  @Override
  public Identity identity(int unit) {
    Recipe recipe = cell(unit).recipe();
    String variant = cell(unit).variant().name();
    Map<String, String> tags = recipe.tags();
    tags.put(SweepTags.SEED, Long.toString(seed(unit)));
    tags.put(SweepTags.VARIANT, variant);
    String id = recipe.name() + "/seed=" + seed(unit) + "/" + variant;
    return new Identity(id, source, recipe.family() == FamilyName.RP ? "qsdp" : "ncm", tags);
  }

  @Override
  public Settings settings(int unit, Settings commandLine) {
    return cell(unit).variant().over(commandLine);
  }

  @Override
  public Solutions solutions(int unit, Solutions commandLine) {
    return cell(unit).variant().solutions(commandLine);
  }

  @Override
  public InstanceReader open(int unit, Loading loading) {
    Identity identity = identity(unit);
    Recipe recipe = cell(unit).recipe();
    List<String> warnings =
        loading.options().get(NcmOptions.COVARIANCE) && recipe.family() != FamilyName.RP
            ? List.of("--covariance was not applied: a sweep makes correlation matrices.")
            : List.of();
    return InstanceReader.one(
        identity,
        () -> {
          loading.admit(recipe.shape());
          return new Instance.Loaded(identity, recipe.generate(seed(unit)), warnings);
        });
  }

  private Cell cell(int unit) {
    return cells[cellNumber(unit)];
  }

  private long seed(int unit) {
    int number = cellNumber(unit);
    return cells[number].firstSeed() + unit - starts[number];
  }

  private int cellNumber(int unit) {
    int found = Arrays.binarySearch(starts, unit);
    return found >= 0 ? found : -found - 2;
  }
}
