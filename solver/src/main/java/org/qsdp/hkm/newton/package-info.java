/** The Newton system of problem (P): its Schur matrix, its solution and its refinement. */
@Internal
@NullMarked
package org.qsdp.hkm.newton;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
