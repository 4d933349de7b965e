/** Finds a matrix and its labels in a table, and writes one. */
@Internal
@NullMarked
package org.qsdp.io.matrix;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
