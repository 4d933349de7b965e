/** What is settled about an NCM problem before any method iterates. */
@Internal
@NullMarked
package org.qsdp.ncm.presolve;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
