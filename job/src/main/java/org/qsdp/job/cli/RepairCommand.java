package org.qsdp.job.cli;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.UsageException;
import org.qsdp.job.plan.Solutions;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.repair.AsOf;
import org.qsdp.job.repair.RepairRequest;
import org.qsdp.job.repair.estimate.Estimation;
import org.qsdp.job.repair.history.HistoryFormat;
import org.qsdp.job.repair.history.Quantity;
import org.qsdp.job.table.DateOrder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code repair} command. */
@Command(
    name = "repair",
    description = "Estimates and repairs a correlation matrix for each portfolio and date.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  ./submit.sh repair --prices examples/prices/prices.csv --output out",
      "  ./submit.sh repair --prices examples/prices/prices.csv \\",
      "      --portfolios examples/prices/portfolios.csv \\",
      "      --as-of 2025-06-01..2025-06-30 --min-eigenvalue 1e-4 --output out-june"
    })
final class RepairCommand implements Callable<Integer> {
  @Option(
      names = "--prices",
      paramLabel = "FILE",
      description =
          "CSV, xlsx or Parquet: a date column and one column an asset, or the columns date, asset"
              + " and value.")
  private @Nullable String prices;

  @Option(names = "--returns", paramLabel = "FILE", description = "Returns, in place of --prices.")
  private @Nullable String returns;

  @Option(
      names = "--portfolios",
      paramLabel = "FILE",
      description =
          "The columns portfolio, asset and, optionally, trust. Default: one portfolio, all.")
  private @Nullable String portfolios;

  @Option(
      names = "--fixed",
      paramLabel = "FILE",
      description =
          "Correlations to set and hold: the columns asset_1, asset_2, correlation and, optionally,"
              + " portfolio.")
  private @Nullable String fixed;

  @Option(
      names = "--as-of",
      paramLabel = "DATE|FROM..TO",
      description = "A day, or each date of the file in a range. Default: the last date.")
  private @Nullable String asOf;

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "Use the last N returns up to the date. Default: ${DEFAULT-VALUE}.")
  private int window = 252;

  @Option(
      names = "--min-overlap",
      paramLabel = "N",
      description =
          "The fewest returns of an asset, and common days of a pair. Default: ${DEFAULT-VALUE}.")
  private int minOverlap = 20;

  @Option(
      names = "--max-age",
      paramLabel = "DAYS",
      description =
          "Refuse prices that end longer than this before the --as-of day. Default:"
              + " ${DEFAULT-VALUE}.")
  private int maxAge = 7;

  @Option(
      names = "--weight-by",
      paramLabel = "none|overlap",
      description = "With overlap, pairs with fewer common days move more. Default: none.")
  private Estimation.Weighting weighting = Estimation.Weighting.NONE;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "For dates such as 01/02/2024: ${COMPLETION-CANDIDATES}.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The zone of Parquet timestamps, such as Europe/Berlin.")
  private @Nullable String zone;

  @Option(
      names = "--columns",
      paramLabel = "DATE,ASSET,VALUE",
      split = ",",
      hideParamSyntax = true,
      description = "The headings of a long table that has other columns too.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet with the history, if a workbook has several.")
  private @Nullable String sheet;

  @Mixin private RunOptions run = new RunOptions();
  @Mixin private SolverOptions solver = new SolverOptions();

  @Override
  public Integer call() throws IOException {
    SolveOptions options = solver.resolve(Solutions.PRIMAL);
    RepairRequest request = request();
    return run.run(options, storage -> request.plan(storage, options));
  }

  private RepairRequest request() {
    String history = prices == null ? returns : prices;
    if (history == null || (prices != null && returns != null)) {
      throw new UsageException("Give either --prices FILE or --returns FILE.");
    }
    if (maxAge < 0) {
      throw new UsageException("--max-age is " + maxAge + "; it must be 0 or more.");
    }
    if (!columns.isEmpty() && (columns.size() != 3 || columns.stream().distinct().count() != 3)) {
      throw new UsageException("--columns takes three headings, as in date,ticker,close.");
    }
    HistoryFormat format =
        new HistoryFormat(
            prices == null ? Quantity.RETURNS : Quantity.PRICES,
            Optional.ofNullable(dateOrder),
            Optional.ofNullable(zone).map(RepairCommand::zoneId),
            columns,
            Optional.ofNullable(sheet));
    return new RepairRequest(
        history,
        format,
        Optional.ofNullable(portfolios),
        Optional.ofNullable(fixed),
        asOf == null ? new AsOf.Last() : AsOf.parse(asOf, format.dateOrder()),
        maxAge,
        new Estimation(window, minOverlap, weighting));
  }

  private static ZoneId zoneId(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException unknown) {
      throw new UsageException(
          "--time-zone " + name + " is not a zone such as Europe/Berlin or +09:00.");
    }
  }
}
