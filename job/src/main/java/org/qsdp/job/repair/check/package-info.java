/** Checks that warn of odd prices and returns. They change no number. */
@Internal
@NullMarked
package org.qsdp.job.repair.check;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
