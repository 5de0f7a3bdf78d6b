/** A circuit with more reachable states has no diagram. */
export const MAX_DRAWN_STATES = 256;
