package org.qsdp.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.qsdp.Solver;
import org.qsdp.generate.UniformFamily;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.Backend;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;

/**
 * The kernels and a whole solve on both backends, at the sizes where the choice between them lies.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class KernelBenchmark {
  @Param({"NATIVE", "EJML"})
  public Backend backend;

  @Param({"10", "16", "30", "100"})
  public int n;

  private NcmProblem problem;
  private Solver solver;
  private Kernels kernels;
  private Matrix input;
  private Matrix output;
  private double[] values;

  @Setup
  public void open() {
    problem = new UniformFamily().generate(n, 1);
    solver = Solver.with(Settings.defaults().withBackend(backend));
    kernels = backend.open(n, 1);
    input = kernels.matrix(n, n);
    input.write(problem.matrix().toFlatArray());
    input.addToDiagonal(n);
    output = kernels.matrix(n, n);
    values = new double[n];
  }

  @TearDown
  public void close() {
    kernels.close();
  }

  @Benchmark
  public void product() {
    kernels.multiply(input, input, output);
  }

  @Benchmark
  public boolean cholesky() {
    output.copyFrom(input);
    return kernels.cholesky(output);
  }

  @Benchmark
  public double[] eigen() {
    output.copyFrom(input);
    kernels.eigen(output, values);
    return values;
  }

  @Benchmark
  public Solution solve() {
    return solver.solve(problem);
  }
}
