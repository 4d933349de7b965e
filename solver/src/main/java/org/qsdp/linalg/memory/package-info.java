/** Where the entries of a matrix lie, on the heap or off it, and the loops over them. */
@Internal
@NullMarked
package org.qsdp.linalg.memory;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
