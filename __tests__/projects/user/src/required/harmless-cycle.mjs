import './harmless-cycle.mjs';
export const answer = 42;
