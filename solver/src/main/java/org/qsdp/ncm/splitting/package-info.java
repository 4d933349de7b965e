/**
 * Douglas–Rachford splitting, for NCM problems with unknown entries, weights, fixed entries or
 * bounds. Newton's method finds its fixed point.
 */
@Internal
@NullMarked
package org.qsdp.ncm.splitting;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
