/**
 * The two interior-point methods for problem (P): Mehrotra's predictor-corrector, and the
 * short-step Algorithm A of Li and Wang. {@link org.qsdp.hkm.GeneralMethods} runs them on a general
 * problem, and {@link org.qsdp.hkm.restatement.NcmRestatement} on an NCM problem.
 *
 * <p>Both treat each Hⱼ as one more constraint matrix. With the rows B = (H, A), the multipliers v
 * = (w, y) and w = a − H(X), a solution has B(X) + Dv = (a, b), Bᵀv + Z = C and XZ = 0, where the
 * diagonal D is 1 on the rows of H and 0 on those of A.
 *
 * <p>The code that every solve runs prefers loops to streams: a new JVM takes about a millisecond
 * to link each lambda, and forty of them would be a large part of a small solve.
 */
@Internal
@NullMarked
package org.qsdp.hkm;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
