package io.admatch.core.internal.reservation;

/**
 * What a reservation's bids have to keep to.
 *
 * @param whole its flight, or else its period
 * @param haste the factor on its pace today
 * @param ceiling its capacity in this period
 * @param floor what it must have in this period, since later ones are capped
 */
record Course(Stretch whole, double haste, Stretch ceiling, Stretch floor) {}
