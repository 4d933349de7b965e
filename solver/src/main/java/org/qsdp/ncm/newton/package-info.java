/** The semismooth Newton method, for NCM problems with no weights, fixed entries or bounds. */
@Internal
@NullMarked
package org.qsdp.ncm.newton;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
