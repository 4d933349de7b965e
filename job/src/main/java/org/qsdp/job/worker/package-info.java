/** What an executor does with a batch: load, solve, check and write, one row an instance. */
@Internal
@NullMarked
package org.qsdp.job.worker;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
