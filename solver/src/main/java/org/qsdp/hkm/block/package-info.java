/** Block-diagonal working matrices, with their products and Cholesky factors. */
@Internal
@NullMarked
package org.qsdp.hkm.block;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
