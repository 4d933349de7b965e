/** Runs a rank limit, a factor model or shrinking past its checker, and rounds results. */
@Internal
@NullMarked
package org.qsdp.solve.structured;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
