/**
 * The semismooth Newton method on equations in the projection onto the semidefinite cone, and the
 * equations of an NCM problem with no weights, fixed entries or bounds.
 */
@Internal
@NullMarked
package org.qsdp.ncm.newton;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
