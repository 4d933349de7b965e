/**
 * Families of random problems. An instance is the same, bit for bit, on every machine: the package
 * has its own random numbers, and uses {@code StrictMath} and plain loops instead of the kernels.
 */
@Internal
@NullMarked
package org.qsdp.generate;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
