export type { UtroffAnnotation } from '../../cite/utroff/bibliography.js';
export { utroffRefer, type UtroffReferOptions } from './refer.js';
export { utroffSortbib, type UtroffSortbibOptions } from './sortbib.js';
