/** Arguments, exit codes and the terminal. */
@Internal
@NullMarked
package org.qsdp.job.cli;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
