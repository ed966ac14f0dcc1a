export interface Assets {
  readonly refs: string;
  readonly paper: string;
  /** A gzip image, in base 64. */
  readonly sampler: string;
}

declare const LAB_ASSETS: Assets;

/** The examples, which the build writes into the script. */
export const ASSETS = LAB_ASSETS;
