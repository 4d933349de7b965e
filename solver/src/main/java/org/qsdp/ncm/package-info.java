/**
 * The recentred HKM method for nearest correlation matrices, with completion and covariance
 * scaling.
 */
@Internal
@NullMarked
package org.qsdp.ncm;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
