package org.qsdp.problem;

import java.util.Optional;

/**
 * The parameters of Algorithm A. It stops at whichever of its two rules it meets first.
 *
 * @param delta each step aims at σμ, with σ = 1 − δ/√n
 * @param gamma the radius of the neighbourhood ‖X^½ Z X^½ − μI‖ ≤ γμ
 * @param eta stop at μ ≤ 2^(−η) μ₀; infinity turns this rule off
 * @param gap stop at X•Z ≤ gap; 0 means a gap that meets the solve's tolerance
 */
public record ShortStepSettings(double delta, double gamma, double eta, double gap) {
  public ShortStepSettings {
    if (!(delta > 0 && delta < 1)) {
      throw new IllegalArgumentException("delta is " + delta + "; it must lie in (0, 1).");
    }
    if (!(gamma > 0 && gamma <= 0.5)) {
      throw new IllegalArgumentException("gamma is " + gamma + "; it must lie in (0, 0.5].");
    }
    if (!(eta > 0)) {
      throw new IllegalArgumentException("eta is " + eta + "; it must be positive.");
    }
    if (!(gap >= 0 && Double.isFinite(gap))) {
      throw new IllegalArgumentException("gap is " + gap + "; it must be 0 or more.");
    }
  }

  /** The paper's δ = γ = 0.3, run until the tolerance is met. */
  public static ShortStepSettings defaults() {
    return new ShortStepSettings(0.3, 0.3, Double.POSITIVE_INFINITY, 0);
  }

  /** Says how δ and γ break the condition of the paper's Theorem 4.1 at order n, if they do. */
  public Optional<String> violation(long order) {
    double sigma = 1 - delta / Math.sqrt((double) order);
    double reach = (gamma * gamma + delta * delta) / (2 * (1 - gamma) * (1 - gamma) * sigma);
    if (reach <= gamma) {
      return Optional.empty();
    }
    return Optional.of(
        ("delta = %s and gamma = %s break the condition (gamma^2 + delta^2) / (2 (1 - gamma)^2 (1 -"
                + " delta / sqrt(n))) <= gamma at n = %s, where the left side is %s. Lower delta.")
            .formatted(delta, gamma, order, (float) reach));
  }
}
