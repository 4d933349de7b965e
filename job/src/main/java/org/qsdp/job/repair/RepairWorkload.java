package org.qsdp.job.repair;

import java.util.List;
import java.util.Map;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.job.plan.Cost;
import org.qsdp.job.plan.Loading;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.plan.Workload;
import org.qsdp.job.repair.estimate.Estimation;
import org.qsdp.job.repair.estimate.PairwiseCorrelation;
import org.qsdp.job.repair.history.Panel;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Shape;

/**
 * One unit for each portfolio and date. It carries the history, which so reaches each executor
 * once.
 *
 * @param source the name of the history's file
 * @param dates indices into the panel's dates
 */
record RepairWorkload(
    String source,
    Panel panel,
    List<Integer> dates,
    List<Portfolio> portfolios,
    Scenario scenario,
    Estimation estimation,
    SolveOptions options)
    implements Workload {

  @Override
  public int size() {
    return dates.size() * portfolios.size();
  }

  @Override
  public double cost(int unit) {
    int n = portfolio(unit).trust().size();
    double days = Math.min(estimation.window(), panel.dates().size());
    double estimating = days * n * (2e-8 + 2e-10 * n);
    return estimating + Cost.of(shape(n), options.settings());
  }

  @Override
  public Identity identity(int unit) {
    String name = portfolio(unit).name();
    String asOf = panel.dates().get(date(unit)).toString();
    return new Identity(name + "@" + asOf, source, "ncm", Map.of("portfolio", name, "as_of", asOf));
  }

  @Override
  public InstanceReader open(int unit, Loading loading) {
    return InstanceReader.one(identity(unit), () -> load(unit, loading));
  }

  private Instance load(int unit, Loading loading) {
    Portfolio portfolio = portfolio(unit);
    if (portfolio.flaw() != null) {
      throw InputException.invalid(portfolio.flaw());
    }
    Members members = Members.of(portfolio, panel, date(unit), estimation);
    int n = members.assets().size();
    if (n == 0) {
      throw InputException.invalid(
          "No asset of the portfolio can be used. " + String.join(" ", members.warnings()));
    }
    loading.admit(shape(n));
    PairwiseCorrelation pairwise;
    try (Kernels kernels = options.backend().open(n, 1)) {
      pairwise = PairwiseCorrelation.of(members.returns(), estimation.minOverlap(), kernels);
    }
    Estimate estimate = new Estimate(members, pairwise, scenario.linesFor(portfolio), estimation);
    NcmProblem problem =
        loading.withOptions(estimate.problem(portfolio.trust(), options.covariance()));
    loading.admit(problem.shape());
    return new Instance.Loaded(identity(unit), problem, estimate.warnings());
  }

  /** As far as it is known before the estimate, which may have unknown entries. */
  private Shape shape(int order) {
    boolean bounded = options.lower() != null || options.upper() != null;
    return new Shape.Ncm(order, bounded || estimation.weighting() != Estimation.Weighting.NONE);
  }

  private Portfolio portfolio(int unit) {
    return portfolios.get(unit / dates.size());
  }

  private int date(int unit) {
    return dates.get(unit % dates.size());
  }
}
