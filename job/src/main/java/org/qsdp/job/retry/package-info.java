/** Which rows {@code --retry-failed} solves again, and how it finds their instances. */
@Internal
@NullMarked
package org.qsdp.job.retry;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
