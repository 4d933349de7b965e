/** Unpacks and loads the bundled OpenBLAS, or finds out why that is impossible. */
@Internal
@NullMarked
package org.qsdp.linalg.loader;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
