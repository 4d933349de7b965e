package org.qsdp.job.sweep;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.qsdp.generate.Family;
import org.qsdp.generate.NcmFamily;
import org.qsdp.generate.RpFamily;
import org.qsdp.generate.UniformFamily;
import org.qsdp.io.NcmDefaults;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Problem;
import org.qsdp.problem.Shape;

/** Everything that an instance depends on, but its seed. */
record Recipe(FamilyName family, Map<Parameter, String> values, int n) implements Serializable {
  Recipe {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
  }

  Recipe with(Parameter parameter, String value) {
    Map<Parameter, String> changed = new TreeMap<>(values);
    changed.put(parameter, value);
    return new Recipe(family, changed, n);
  }

  boolean hasCrossedBounds() {
    return option(Parameter.LOWER).orElse(Double.NEGATIVE_INFINITY)
        > option(Parameter.UPPER).orElse(Double.POSITIVE_INFINITY);
  }

  Problem generate(long seed) {
    Problem problem = generator().generate(n, seed);
    NcmDefaults options =
        new NcmDefaults(
            option(Parameter.MIN_EIGENVALUE),
            option(Parameter.LOWER),
            option(Parameter.UPPER),
            false);
    return problem instanceof NcmProblem ncm ? options.applyTo(ncm) : problem;
  }

  Shape shape() {
    boolean bounded = values.containsKey(Parameter.LOWER) || values.containsKey(Parameter.UPPER);
    return bounded ? new Shape.Ncm(n, true) : generator().shape(n);
  }

  /** Such as {@code ncm,alpha=0.5,condition=100/n=10}. */
  String name() {
    return family.label() + (values.isEmpty() ? "" : "," + parameters()) + "/n=" + n;
  }

  Map<String, String> tags() {
    Map<String, String> tags = new TreeMap<>();
    tags.put(SweepTags.FAMILY, family.label());
    tags.put(SweepTags.PARAMETERS, parameters());
    tags.put(SweepTags.N, Integer.toString(n));
    values.forEach((parameter, value) -> tags.put(parameter.key(), resolve(value)));
    return tags;
  }

  private String parameters() {
    return values.entrySet().stream()
        .map(entry -> entry.getKey().key() + "=" + entry.getValue())
        .collect(Collectors.joining(","));
  }

  private Family generator() {
    return switch (family) {
      case RP -> new RpFamily((int) number(Parameter.M), (int) number(Parameter.L));
      case NCM -> new NcmFamily(number(Parameter.ALPHA), number(Parameter.CONDITION));
      case UNIFORM -> new UniformFamily();
    };
  }

  private double number(Parameter parameter) {
    return option(parameter).orElseThrow();
  }

  private OptionalDouble option(Parameter parameter) {
    String value = values.get(parameter);
    return value == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(Double.parseDouble(resolve(value)));
  }

  private String resolve(String value) {
    return value.equals(Parameter.ORDER) ? Integer.toString(n) : value;
  }
}
