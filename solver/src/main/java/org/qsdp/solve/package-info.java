/** The stages of a solve, in their order, and the checker's last word on what they find. */
@Internal
@NullMarked
package org.qsdp.solve;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
