/**
 * Dense column-major matrices and the kernels on them: OpenBLAS off the heap, and EJML where that
 * cannot load or does not pay.
 */
@Internal
@NullMarked
package org.qsdp.linalg;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
