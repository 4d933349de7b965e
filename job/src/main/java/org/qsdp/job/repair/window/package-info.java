/** Picks the dates of a portfolio's window, and turns a history into returns on them. */
@Internal
@NullMarked
package org.qsdp.job.repair.window;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
