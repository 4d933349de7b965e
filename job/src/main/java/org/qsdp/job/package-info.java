/** The command line and the Spark job. This package holds what all their parts share. */
@Internal
@NullMarked
package org.qsdp.job;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
