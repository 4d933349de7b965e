package org.qsdp.problem;

import org.jspecify.annotations.Nullable;
import org.qsdp.annotation.Internal;

/**
 * What a method returns, before the checker has seen it.
 *
 * @param claim how the method believes it ended; {@code NUMERICAL_ERROR} for any stall
 * @param point its best iterate, or its proof: (y, z) of primal infeasibility, x of dual
 * @param effort the work done
 * @param message what the user should know, or an empty string
 */
@Internal
public record Candidate(Status claim, @Nullable Point point, Effort effort, String message) {}
