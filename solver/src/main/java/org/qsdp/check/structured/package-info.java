/**
 * Judges loadings, shrinking factors and rounded matrices from the problem and the answer alone. It
 * shares no code with the methods.
 */
@Internal
@NullMarked
package org.qsdp.check.structured;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
