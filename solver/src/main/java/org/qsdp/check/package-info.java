/**
 * Residuals, gaps and proofs of infeasibility, recomputed from a problem and a point alone. Nothing
 * here is shared with the iterations.
 */
@Internal
@NullMarked
package org.qsdp.check;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
