/**
 * Fills the entries that have no weight. One rule holds: among the optimal solutions, take the one
 * for which X − τI has the largest determinant on their common range.
 */
@Internal
@NullMarked
package org.qsdp.ncm.unknown;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
