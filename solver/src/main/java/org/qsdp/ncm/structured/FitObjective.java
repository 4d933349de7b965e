package org.qsdp.ncm.structured;

/** The function ¼ Σ Sᵢⱼ (fᵢ·fⱼ − G₀ᵢⱼ)² of the loadings F, with its derivatives. */
interface FitObjective {
  /** Returns the value at F, and writes the gradient EF, where E = S ∘ (FFᵀ − G₀). */
  double evaluate(ThinMatrix f, ThinMatrix gradient);

  /** Writes EU + (S ∘ (FUᵀ + UFᵀ)) F, for the F that was evaluated last. */
  void multiplyHessian(ThinMatrix f, ThinMatrix u, ThinMatrix product);
}
