/** Immutable, validated problems, the settings of a solve, and its result. */
@NullMarked
package org.qsdp.problem;

import org.jspecify.annotations.NullMarked;
