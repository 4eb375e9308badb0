import fc from "fast-check";

/** Every property test runs from this seed. Set FNSH_TEST_SEED to try other inputs, as `npm run fuzz` does. */
export const SEED = Number(process.env.FNSH_TEST_SEED || 20_240_229);

fc.configureGlobal({ seed: SEED });
