/** The ways to answer an NCM problem, one class each, and what they share during a solve. */
@Internal
@NullMarked
package org.qsdp.solve.stage;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
